# Hark's own sentences for Home Assistant: -g home-assistant. They are few, because every further way to say a thing is
# one more thing to mishear. Home Assistant has to read each transcript with the same meaning, which a test checks.
#
# The search holds a domain's names once for each different thing that may follow them, so the sentences for a domain
# end in as few ways as they can.
language: en

expansion_rules:
  the: (the|my)
  in: (in|on)
  turn: (turn|switch)
  set: (set|change)
  open: (open|raise)
  close: (close|shut|lower)
  light: light[s]
  all: all [[of] the]
  what_is: (what's|what is)
  name: "[<the>] {name}"
  area: "[the] {area}"
  floor: "[the] {floor}"
  here: in (here|this room)
  name_anywhere: (<name> [in <area>]|<area> {name})
  area_lights: "[all] [the] {area} <light>"
  floor_lights: "[all] [the] {floor} <light>"
  lights_in_area: "[<all>|the] <light> in <area>"
  lights_on_floor: "[all] [the] <light> [on [the]] {floor}"
  area_fans: ([the] {area} fan[s]|[the] fan[s] in <area>)
  area_covers: ([the] {area} {cover_classes:device_class}|[the] {cover_classes:device_class} in <area>)
  floor_covers: ([the] {floor} {cover_classes:device_class}|[all] [the] {cover_classes:device_class} on <floor>)
  to_brightness: to {brightness}[%]
  to_top_or_bottom: to {brightness_level:brightness}
  to_position: to {position}[%]
  to_speed: to {fan_speed:percentage}[%]
  to_volume: to {volume:volume_level}[%]
  to_temperature: to {temperature}[°]
  hours: "{timer_hours:hours} hour[s]"
  minutes: "{timer_minutes:minutes} minute[s]"
  seconds: "{timer_seconds:seconds} second[s]"
  duration: (<hours> [[and] <minutes>]|<minutes> [[and] <seconds>]|<seconds>)
  half_duration: >-
    ({timer_half:minutes} an hour|{timer_hours:hours} and a {timer_half:minutes} hours|{timer_minutes:minutes}
    and a {timer_half:seconds} minutes)
  step: (<hours>|<minutes>|<seconds>|{timer_half:minutes} an hour)
  timer: "[<the>] timer"
  track: (song|track)

lists:
  brightness: {range: {from: 0, to: 100}}
  position: {range: {from: 0, to: 100}}
  fan_speed: {range: {from: 0, to: 100}}
  volume: {range: {from: 0, to: 100}}
  volume_step_up: {range: {from: 1, to: 100}}
  volume_step_down: {range: {from: 1, to: 100, multiplier: -1}}
  temperature: {range: {from: 5, to: 95, fractions: halves}}
  timer_hours: {range: {from: 1, to: 24}}
  timer_minutes: {range: {from: 1, to: 100}}
  timer_seconds: {range: {from: 1, to: 100}}
  timer_half: {values: [{in: half, out: 30}]}
  brightness_level: {values: [{in: "max[imum]", out: 100}, {in: minimum, out: 1}]}
  color: {values: [white, red, orange, yellow, green, blue, purple, pink, brown, turquoise]}
  color_temperature_names:
    values: [{in: warm white, out: 2700}, {in: cool white, out: 4000}, {in: daylight, out: 6500}]
  cover_classes:
    values:
      - {in: "blind[s]", out: blind}
      - {in: "curtain[s]", out: curtain}
      - {in: "shade[s]", out: shade}
      - {in: "shutter[s]", out: shutter}
      - {in: "window[s]", out: window}
      - {in: awning, out: awning}
      - {in: garage door, out: garage}
  volume_step: {values: [up, down]}
  on_off_states: {values: ["on", "off"]}
  cover_states: {values: [open, closed]}
  lock_states: {values: [locked, unlocked]}
  bs_open_states: {values: [{in: open, out: "on"}, {in: closed, out: "off"}]}
  shopping_list_item:
    wildcard: true
    values: &groceries
      [apples, avocados, bacon, bananas, batteries, beans, beer, bread, broccoli, butter, carrots, cat food, cereal,
       cheese, chicken, chocolate, coffee, cookies, cream, cucumbers, detergent, dish soap, dog food, eggs, fish, flour,
       garlic, grapes, ham, honey, ice cream, ketchup, lemons, lettuce, light bulbs, milk, mushrooms, olive oil, onions,
       orange juice, oranges, paper towels, pasta, peanut butter, pepper, potatoes, rice, salt, shampoo, soap, spinach,
       strawberries, sugar, tea, toilet paper, tomatoes, toothpaste, trash bags, water, wine, yogurt]
  todo_list_item: {wildcard: true, values: *groceries}

intents:
  HassTurnOn:
    data:
      - sentences: [(<turn> on|activate) <name_anywhere>, "[<turn>] <name> on"]
        requires_context: &switched {domain: [light, switch, fan, media_player, input_boolean, climate]}
      - sentences: [(<turn> on|activate) <name> <light>]
        requires_context: {domain: light}
      - sentences: ["<open> <name> [in <area>]"]
        requires_context: &opened {domain: [cover, valve]}
      - sentences: [lock <name>]
        requires_context: {domain: lock}
      - sentences: ["(activate|<turn> on) <name> [scene]"]
        requires_context: {domain: scene}
      - sentences: ["(run|start|activate) <name> [script]"]
        requires_context: {domain: script}
      - sentences:
          - <turn> on (<area_lights>|<lights_in_area>|<floor_lights>|<lights_on_floor>)
          - <turn> (<area_lights>|<lights_in_area>|<floor_lights>) on
          - <turn> [the] <light> on in <area>
          - <area> <light> on
        slots: {domain: light}
      - sentences: ["<turn> on [the] <light> [<here>]", "(<turn> [the] <light>|lights) on [<here>]"]
        slots: {domain: light}
        requires_context: &here {area: {slot: true}}
      - sentences: [<turn> on <area_fans>, <turn> <area_fans> on]
        slots: {domain: fan}
      - sentences: ["<turn> on [the] fan[s]", "<turn> [the] fan[s] on"]
        slots: {domain: fan}
        requires_context: *here
      - sentences: [<open> (<area_covers>|<floor_covers>)]
        slots: {domain: cover}
      - sentences: ["<open> [the] {cover_classes:device_class} [<here>]"]
        slots: {domain: cover}
        requires_context: *here

  HassTurnOff:
    data:
      - sentences: [(<turn> off|deactivate) <name_anywhere>, "[<turn>] <name> off"]
        requires_context: *switched
      - sentences: [(<turn> off|deactivate) <name> <light>]
        requires_context: {domain: light}
      - sentences: ["<close> <name> [in <area>]"]
        requires_context: *opened
      - sentences: [unlock <name>]
        requires_context: {domain: lock}
      - sentences:
          - <turn> off (<area_lights>|<lights_in_area>|<floor_lights>|<lights_on_floor>)
          - <turn> off <all> lights [in the house]
          - <turn> (<area_lights>|<lights_in_area>|<floor_lights>|<all> lights) off
          - <turn> [the] <light> off in <area>
          - <area> <light> off
        slots: {domain: light}
      - sentences: ["<turn> off [the] <light> [<here>]", "(<turn> [the] <light>|lights) off [<here>]"]
        slots: {domain: light}
        requires_context: *here
      - sentences: [<turn> off <area_fans>, <turn> <area_fans> off]
        slots: {domain: fan}
      - sentences: ["<turn> off [the] fan[s]", "<turn> [the] fan[s] off"]
        slots: {domain: fan}
        requires_context: *here
      - sentences: [<close> (<area_covers>|<floor_covers>)]
        slots: {domain: cover}
      - sentences: ["<close> [the] {cover_classes:device_class} [<here>]"]
        slots: {domain: cover}
        requires_context: *here

  HassLightSet:
    data:
      - sentences:
          - (<set>|make) <name> ([brightness] <to_brightness>|brightness <to_top_or_bottom>)
          - <set> the brightness of <name> <to_brightness>
          - (<set>|make) <name> ([color] [to] {color}|color temperature to {color_temperature_names:temperature})
        requires_context: {domain: light}
      - sentences:
          - <set> (<area> brightness|[the] brightness (in|of) <area>) (<to_brightness>|<to_top_or_bottom>)
          - <set> [the] <light> in <area> <to_brightness>
          - <set> <floor> brightness <to_brightness>
          - (<set>|make) ([the] <light> in <area>|<area> [color]) [to] {color}
        slots: {domain: light}
      - sentences:
          - <set> [the] brightness [in here] (<to_brightness>|<to_top_or_bottom>)
          - (<set>|make) [the] <light> [in here] [to] {color}
        slots: {domain: light}
        requires_context: *here

  HassFanSetSpeed:
    data:
      - sentences: ["<set> <name> [speed] <to_speed>", <set> the speed of <name> <to_speed>]
        requires_context: {domain: fan}
      - sentences: ["<set> <area> fan[s] [speed] <to_speed>"]
      - sentences: ["<set> fan[s] [speed] <to_speed>"]
        requires_context: *here

  HassSetPosition:
    data:
      - sentences: ["set <name> [position] <to_position>", (<open>|<close>) <name> <to_position>]
        requires_context: *opened
      - sentences: [(set|<open>|<close>) <area_covers> <to_position>]
        slots: {domain: cover}
      - sentences: ["(set|<open>|<close>) [the] {cover_classes:device_class} <to_position>"]
        slots: {domain: cover}
        requires_context: *here

  HassClimateSetTemperature:
    data:
      - sentences: ["<set> <name> [temperature] <to_temperature>"]
        requires_context: {domain: climate}
      - sentences: ["<set> (<area> temperature|[the] temperature in <area>|<floor> temperature) <to_temperature>"]
      - sentences: ["<set> [the] temperature <to_temperature>"]
        requires_context: *here

  HassClimateGetTemperature:
    data:
      - sentences: ["<what_is> ([the] temperature of <name>|<name> temperature)"]
        requires_context: {domain: climate}
      - sentences:
          - <what_is> ([the] temperature in <area>|<area> temperature)
          - how (warm|hot|cold) is it in <area>
      - sentences: ["<what_is> [the] temperature [<here>]", "how (warm|hot|cold|cool) is it [<here>]"]
        requires_context: *here

  HassMediaPause:
    data:
      - sentences: [pause <name>]
        requires_context: &player {domain: media_player}
      - sentences: ["pause [the] music in <area>"]
      - sentences: [pause, "stop [playing]"]
        requires_context: *here

  HassMediaUnpause:
    data:
      - sentences: [(resume|unpause) <name>]
        requires_context: *player
      - sentences: ["(resume|unpause) [the] music in <area>"]
      - sentences: [(resume|unpause)]
        requires_context: *here

  HassMediaNext:
    data:
      - sentences: [(next track|skip this <track>|skip to the next <track>) on <name>]
        requires_context: *player
      - sentences: [next track in <area>]
      - sentences: ["next [track]", "skip [[this|the|to the next] <track>]"]
        requires_context: *here

  HassMediaPrevious:
    data:
      - sentences: [previous track on <name>]
        requires_context: *player
      - sentences: [previous track in <area>]
      - sentences: [previous track, "(play|go back to) the (previous|last) <track>", go back]
        requires_context: *here

  HassMediaPlayerMute:
    data:
      - sentences: [mute <name>]
        requires_context: *player
      - sentences: ["mute [the music]"]
        requires_context: *here

  HassMediaPlayerUnmute:
    data:
      - sentences: [unmute <name>]
        requires_context: *player
      - sentences: ["unmute [the music]"]
        requires_context: *here

  HassSetVolume:
    data:
      - sentences: [<set> <name> volume <to_volume>, <set> the volume <to_volume> on <name>]
        requires_context: *player
      - sentences: [<set> (<area> volume|the volume in <area>) <to_volume>]
      - sentences: ["(<set> [the] volume|turn [the] volume (up|down)) <to_volume>"]
        requires_context: *here

  HassSetVolumeRelative:
    data:
      - sentences: ["turn {volume_step} <name> volume", "<name> volume {volume_step}"]
        requires_context: *player
      - sentences: ["turn (the volume {volume_step}|{volume_step} the volume) in <area>"]
      - sentences: ["[turn [the]] volume {volume_step}", "turn {volume_step} [the] volume"]
        requires_context: *here
      - sentences: ["([turn the] volume up|(turn up|increase) [the] volume) by {volume_step_up:volume_step}[%]"]
        requires_context: *here
      - sentences: ["([turn the] volume down|(turn down|decrease) [the] volume) by {volume_step_down:volume_step}[%]"]
        requires_context: *here
      - sentences: ["increase [the] volume"]
        slots: {volume_step: up}
        requires_context: *here
      - sentences: ["decrease [the] volume"]
        slots: {volume_step: down}
        requires_context: *here

  HassStartTimer:
    data:
      - sentences:
          - "[(set|start) [a|the]] timer for (<duration>|<half_duration>)"
          - "[(set|start) [a|an]] <duration> timer"

  HassCancelTimer:
    data:
      - sentences: [(cancel|stop) <timer>, "(cancel|stop) <the> {timer_minutes:start_minutes} minute timer"]

  HassCancelAllTimers:
    data:
      - sentences: ["(cancel|stop) all [<the>] timers"]

  HassPauseTimer:
    data:
      - sentences: [pause <timer>]

  HassUnpauseTimer:
    data:
      - sentences: [(resume|continue) <timer>]

  HassIncreaseTimer:
    data:
      - sentences: [add <step> to <timer>, increase <timer> by <step>]

  HassDecreaseTimer:
    data:
      - sentences: [(remove|take) <step> (from|off) <timer>, decrease <timer> by <step>]

  HassTimerStatus:
    data:
      - sentences: [timer status, "(status of|([how much] time|how long) [is] left on) [<the>] timer[s]"]

  HassShoppingListAddItem:
    data:
      - sentences: ["(add {shopping_list_item:item} to|put {shopping_list_item:item} on) [<the>] [shopping] list"]

  HassShoppingListCompleteItem:
    data:
      - sentences: ["(remove|check off) {shopping_list_item:item} from [<the>] [shopping] list"]

  HassListAddItem:
    data:
      - sentences: ["(add {todo_list_item:item} to|put {todo_list_item:item} on) <name> [list]"]
        requires_context: {domain: todo}

  HassListCompleteItem:
    data:
      - sentences: ["check off {todo_list_item:item} from <name> [list]"]
        requires_context: {domain: todo}

  HassListRemoveItem:
    data:
      - sentences: ["remove {todo_list_item:item} from <name> [list]"]
        requires_context: {domain: todo}

  HassVacuumStart:
    data:
      - sentences: [start <name>]
        requires_context: {domain: vacuum}

  HassVacuumCleanArea:
    data:
      - sentences: [(vacuum|clean) <area>]

  HassVacuumReturnToBase:
    data:
      - sentences: [return <name> to base]
        requires_context: {domain: vacuum}

  HassGetState:
    data:
      - sentences: ["(<what_is>|tell me) [the (state|value) of] <name>"]
        requires_context: {domain: [sensor, cover, valve, lock, climate, media_player]}
      - sentences: [(where is|where's) <name>]
        requires_context: {domain: person}
      - sentences: [is <name> home]
        slots: {state: home}
        requires_context: {domain: person}
        response: yes_or_no
      - sentences: ["are <all> lights {on_off_states:state}"]
        slots: {domain: light}
        response: all
      - sentences: ["are <all> doors {lock_states:state}"]
        slots: {domain: lock}
        response: all
      - sentences: ["are <all> windows {cover_states:state}"]
        slots: {domain: cover, device_class: window}
        response: all
      - sentences: ["is <name> {on_off_states:state}"]
        requires_context: {domain: [light, switch, fan]}
        response: yes_or_no
      - sentences: ["(is|are) <name> {cover_states:state}"]
        requires_context: *opened
        response: yes_or_no
      - sentences: ["is <name> {bs_open_states:state}"]
        requires_context: {domain: binary_sensor}
        response: yes_or_no
      - sentences: ["is <name> {lock_states:state}"]
        requires_context: {domain: lock}
        response: yes_or_no
      - sentences: ["(are any lights|which lights are) {on_off_states:state} [in <area>]"]
        slots: {domain: light}
        response: names
      - sentences: ["(are any doors|which doors are) {lock_states:state}"]
        slots: {domain: lock}
        response: names
      - sentences: ["(are any windows|which windows are) {cover_states:state}"]
        slots: {domain: cover, device_class: window}
        response: names

  HassGetWeather:
    data:
      - sentences: ["<what_is> [the] weather [like]"]
      - sentences: ["<what_is> the weather [like] (in|for) <name>"]
        requires_context: {domain: weather}

  HassGetCurrentTime:
    data:
      - sentences: ["what time is it [now]", "(<what_is>|tell me) the [current] time"]

  HassGetCurrentDate:
    data:
      - sentences: ["(<what_is>|tell me) (the date [today]|the current date|today's date)"]

  HassNevermind:
    data:
      - sentences: [never mind, nevermind]

# Home Assistant fills these in and speaks them, when Hark is its conversation agent.
responses:
  intents:
    HassGetState:
      default: "It is {{ state.state_with_unit }}."
      yes_or_no: "{{ 'Yes.' if query.matched else 'No.' }}"
      all: "{{ 'No.' if query.unmatched else 'Yes.' }}"
      names: "{{ query.matched | map(attribute='name') | join(', ') or 'There are none.' }}"
    HassClimateGetTemperature:
      default: "It is {{ state.attributes.get('current_temperature', state.state) }} degrees."
    HassGetWeather:
      default: "It is {{ state.attributes.get('temperature') }} degrees and {{ state.state }}."
    HassGetCurrentTime:
      default: "It is {{ slots.time.strftime('%H:%M') }}."
    HassGetCurrentDate:
      default: "It is {{ slots.date.strftime('%A, %B') }} {{ slots.date.day }}."
    HassTimerStatus:
      default: >-
        {% for timer in slots.timers %}{{ timer.total_seconds_left // 60 }} minutes and
        {{ timer.total_seconds_left % 60 }} seconds are left. {% else %}There is no timer.{% endfor %}
