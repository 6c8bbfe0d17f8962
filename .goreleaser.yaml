# Archives for Linux and macOS, and Debian packages. See docs/install.md.
version: 2
project_name: strmap

before:
  hooks:
    - mkdir -p build/share
    - go build -ldflags "-X main.version={{ .Version }}" -o build/strmap ./cmd/strmap
    - sh -ec 'build/strmap manual > build/strmap.1; gzip -9nc build/strmap.1 > build/share/strmap.1.gz'
    - sh -ec 'for shell in bash zsh fish; do build/strmap completion $shell > build/share/strmap.$shell; done'

builds:
  - main: ./cmd/strmap
    env: [CGO_ENABLED=0]
    goos: [linux, darwin]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - wrap_in_directory: true
    files:
      - LICENSE
      - README.md
      - docs
      - workflow
      - testdata/README.md
      - testdata/lambda.fa
      - testdata/reads_*.fq.gz
      - {src: build/share/*, dst: share, strip_parent: true}

nfpms:
  - formats: [deb]
    maintainer: The strmap authors
    license: MIT
    section: science
    description: |-
      short-read mapper
      strmap maps DNA reads to a reference genome, and writes SAM, BAM or CRAM.
      It takes the command line of bwa mem.
    suggests: [samtools]
    contents:
      - {src: LICENSE, dst: /usr/share/doc/strmap/copyright}
      - {src: build/share/strmap.1.gz, dst: /usr/share/man/man1/strmap.1.gz}
      - {src: build/share/strmap.bash, dst: /usr/share/bash-completion/completions/strmap}
      - {src: build/share/strmap.zsh, dst: /usr/share/zsh/vendor-completions/_strmap}
      - {src: build/share/strmap.fish, dst: /usr/share/fish/vendor_completions.d/strmap.fish}

release:
  github: {owner: strmap, name: strmap}
  draft: true
