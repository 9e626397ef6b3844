# Hark takes up this file and the grammar a moment after you save them. If they are faulty, it keeps the old
# ones and says why: journalctl -u hark -f. Every key is described in /usr/share/doc/hark/pi.md.

grammar: home.gram

# An input from `hark devices`, or none. Without this key, Hark takes the first that records.
#microphone: plughw:CARD=Device,DEV=0
# The one channel to hear, from 0, such as an array's processed one. Without it, Hark follows the speech.
#channel: 0

# With neither a wake phrase nor a button, Hark listens for commands all the time.
wake: hey computer
#button: 17
#led: 27

# Chimes on waking, on a command and on a rejection.
#sounds: true

# An intent may need more confidence than the others.
#thresholds: {blinds: 0.8}

#actions:
#  - intent: lights
#    slots: {state: on}
#    gpio: 22
#    set: on
#  - intent: lights
#    slots: {state: off}
#    gpio: 22
#    set: off
#  - intent: dim
#    run: [logger, --, "dim the {room} to {level}"]
#  - intent: blinds
#    publish: home/{room}/blinds
#    payload: "{action}"

#mqtt:
#  host: 127.0.0.1
#  username: hark
#  password: change-me
#  discovery: true

# To hear the names in your Home Assistant, with no grammar to write, see /usr/share/doc/hark/home-assistant.md.

# No port is open until one of these is set. Neither has a login.
#web: 127.0.0.1:8080
#wyoming: 127.0.0.1:10300
