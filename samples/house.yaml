# A home for Home Assistant's sentences. Try: hark match -g home-assistant --home samples/house.yaml lock the front door
language: en
floors:
  - {name: Ground Floor, aliases: [Downstairs]}
  - {name: Upstairs}
areas:
  - {name: Kitchen, floor: Ground Floor}
  - {name: Living Room, aliases: [Lounge], floor: Ground Floor}
  - {name: Hallway, floor: Ground Floor}
  - {name: Garage, floor: Ground Floor}
  - {name: Bedroom, floor: Upstairs}
  - {name: Bathroom, floor: Upstairs}
  - {name: Office, aliases: [Study], floor: Upstairs}
  - {name: Garden}
entities:
  - {name: Ceiling Light, domain: light, area: Living Room}
  - {name: Floor Lamp, domain: light, area: Living Room}
  - {name: 💡 Desk Lamp, domain: light, area: Office}
  - {name: Anna's Night Light, domain: light, area: Bedroom}
  - {name: Porch Light, domain: light, area: Garden}
  - {name: LED Strip 2, domain: light, area: Kitchen}
  - {name: Coffee Maker, aliases: [Espresso Machine], domain: switch, area: Kitchen}
  - {name: Christmas Tree, domain: switch, area: Living Room}
  - {name: 3D Printer, domain: switch, area: Office}
  - {name: Sprinklers, domain: switch, area: Garden}
  - {name: Guest Mode, domain: input_boolean}
  - {name: Ceiling Fan, domain: fan, area: Bedroom}
  - {name: Air Purifier, domain: fan, area: Office}
  - {name: Garage Door, domain: cover, area: Garage, attributes: {device_class: garage}}
  - {name: Patio Blinds, domain: cover, area: Living Room, attributes: {device_class: blind}}
  - {name: Skylight, domain: cover, area: Bathroom, attributes: {device_class: window}}
  - {name: Water Valve, domain: valve, area: Garage}
  - {name: Front Door, domain: lock, area: Hallway}
  - {name: Back Door, domain: lock, area: Kitchen}
  - {name: Thermostat, domain: climate, area: Hallway}
  - {name: TV, aliases: [Television], domain: media_player, area: Living Room}
  - {name: Kitchen Speaker, domain: media_player, area: Kitchen}
  - {name: Robot Vacuum, domain: vacuum, area: Hallway}
  - {name: Movie Night, domain: scene}
  - {name: Dinner Time, domain: scene}
  - {name: Good Morning, domain: script}
  - {name: Leaving Home, domain: script}
  - {name: Groceries, domain: todo}
  - {name: Outside Humidity, domain: sensor, area: Garden}
  - {name: CO2 Level, domain: sensor, area: Office}
  - {name: Mailbox, domain: binary_sensor, area: Garden}
  - {name: London, domain: weather}
  - {name: Oliver, domain: person}
triggers:
  - "it's party time"
  - "[please] feed the (cat|cats)"
