# Sentence templates as Home Assistant writes them. Try: hark match -g samples/home.yaml dim the study to 35%
language: en
intents:
  lights:
    data:
      - sentences:
          - "(turn|switch) ({state};the [{room}] light[s])"
  dim:
    data:
      - sentences:
          - "dim the {room} [light[s]] to {0..100,5:level}[%]"
  temperature:
    data:
      - sentences:
          - "set the (temperature|heating) to {degrees} [degrees]"
        slots: {unit: celsius}
  blinds:
    data:
      - sentences:
          - "{action} the [{room}] <blinds>"
lists:
  state: {values: ["on", "off"]}
  action: {values: [open, close]}
  room:
    values: [kitchen, bedroom, hall, living room, {in: "(den|study)", out: office}]
  degrees:
    range: {from: 16, to: 26, fractions: halves}
expansion_rules:
  blinds: "(blinds|curtains)"
skip_words: [please]
