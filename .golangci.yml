version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - exhaustive
    - gocritic
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    # Each wing imports only those below it: tools, server, fix, store, core, files, wire.
    depguard:
      rules:
        server:
          files: ["**/internal/server/**"]
          deny:
            - {pkg: github.com/fixcall/fixcall/internal/tools, desc: it is a higher wing}
        fix:
          files: ["**/internal/fix/**"]
          deny:
            - {pkg: github.com/fixcall/fixcall/internal/tools, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/server, desc: it is a higher wing}
        store:
          files: ["**/internal/store/**"]
          deny:
            - {pkg: github.com/fixcall/fixcall/internal/tools, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/server, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/fix, desc: it is a higher wing}
        files:
          files: ["**/internal/files/**"]
          deny:
            - {pkg: github.com/fixcall/fixcall/internal/tools, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/server, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/fix, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/store, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/core, desc: it is a higher wing}
        wire:
          files: ["**/internal/wire/**"]
          deny:
            - {pkg: github.com/fixcall/fixcall/internal/tools, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/server, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/fix, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/store, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/core, desc: it is a higher wing}
            - {pkg: github.com/fixcall/fixcall/internal/files, desc: it is a higher wing}
        core:
          files: ["**/internal/core/**", "**/auction/*.go", "**/validate/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/fixcall/fixcall/internal/core
            - github.com/fixcall/fixcall/auction
            - github.com/fixcall/fixcall/spec
            - github.com/fixcall/fixcall/validate
            - github.com/shopspring/decimal
          deny:
            - {pkg: net, desc: the core has no socket}
            - {pkg: crypto/tls, desc: the core has no socket}
            - {pkg: os, desc: the core has no file}
            - {pkg: syscall, desc: the core has no file}
            - {pkg: sync, desc: the core has no goroutine}
    exhaustive:
      default-signifies-exhaustive: true
    misspell:
      ignore-rules: [participante] # a column's name in Portuguese
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/fixcall/fixcall]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
