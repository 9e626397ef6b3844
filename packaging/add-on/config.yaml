name: Hark
version: 0.1.0
slug: hark
description: Offline speech-to-text for commands, which learns the names in your home by itself
arch: [amd64, aarch64]
init: true
homeassistant_api: true
discovery: [wyoming]
# For the folder custom_sentences.
map:
  - type: homeassistant_config
    read_only: true
# Home Assistant reaches the add-on without it. Give it a number only for clients elsewhere.
ports:
  10300/tcp: null
ports_description:
  10300/tcp: Wyoming, with no login
