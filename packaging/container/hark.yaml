# The address comes from the variable HASS_SERVER, and the token from HASS_TOKEN.
home-assistant: {}
microphone: none
wyoming: 0.0.0.0:10300
