version: 1
description: Xine plays a movie at double size while make runs four compilers.
duration: 43s
warmup: 3s
tasks:
  - { name: xine, app: xine }
  - { name: build, app: kernel-build, with: { jobs: 4 } }
