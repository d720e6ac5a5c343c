packages:
  - packages/*

# All of these work without their install scripts.
ignoredBuiltDependencies:
  - cpu-features
  - esbuild
  - protobufjs
  - ssh2
