uris:
  objects:
    - uri: urn:a
  extensions:
    - uri: urn:b
