# yaml-language-server: $schema=../profile.schema.json
# The starter wiring, on StandardFirmata.
format: 1
name: Uno starter on Firmata
extends: uno-native
firmware: firmata
