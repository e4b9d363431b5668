# fixcall's settings, at their defaults. A line that is commented out is an example.
# FIXCALL_* variables outrank this file (fix.listen is FIXCALL_FIX_LISTEN), and flags
# outrank those. Paths are relative to the folder that fixcall is run from.

data: data                      # the journal and the FIX message log
log_level: info                 # debug, info, warn or error
# clock: 2026-03-09T16:39:00-03:00   # freezes market time until the API advances it

fix:
  listen: 127.0.0.1:9878        # beyond loopback, every session needs credentials
  comp_id: FIXCALL
  # reset_at: "03:00"           # sequence numbers start again daily, São Paulo time
  # tls: {cert: venue.pem, key: venue.key, client_ca: brokers.pem}
  log: {enabled: true, megabytes: 100, old_files: 10}

http:
  listen: 127.0.0.1:9880        # beyond loopback, a token is required
  # token: a-long-random-string
  # tokens:                     # named, with a role each; from: fixcall token NAME ROLE
  #   - {name: desk, role: risk, hash: "sha256:..."}
  # tls: {cert: venue.pem, key: venue.key}

sessions:
  - {comp_id: BROKER1, firm: "1"}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: BROKER3, firm: "3"}
  - {comp_id: BROKER4, firm: "4"}
  - {comp_id: BROKER5, firm: "5"}
  - {comp_id: BROKER6, firm: "6"}
  - {comp_id: BROKER7, firm: "7"}
  - {comp_id: BROKER8, firm: "8"}
  - {comp_id: DROPCOPY1, role: drop_copy}
  # - {comp_id: DROPCOPY2, role: drop_copy, firms: ["1"], accounts: ["1001"], reports: fills}
  # - {comp_id: PRICES1, role: market_data}
  # - comp_id: BROKER9
  #   firm: "9"
  #   dialect: entrypoint       # or fix44
  #   custom_tags: ignore       # or reject
  #   news: true                # which entrypoint lacks unless asked
  #   cancel_on_disconnect: both   # or never, disconnect, logout
  #   cancel_after: 5s
  #   password_hash: "..."      # from: fixcall password
  #   allow: [192.0.2.0/24]
  #   certificate_name: oms.example.com   # with client_ca; the default is the CompID

# risk:                         # every matching entry applies: docs/risk.md
#   - {firm: "1", product: FRC, max_order_qty: 500, max_position: 1000, collar: 0.25}
#   - {firm: "1", accounts: ["1001", "2002"]}
#   - {firm: "1", account: "*", symbol: "*", max_position: 300, warn_percent: 80}
#   - {max_open_orders: 10000, max_messages_per_second: 500}

# upstream:                     # the venue behind fixcall filter: docs/filter.md
#   address: 192.0.2.10:9878
#   sender_comp_id: BROKER1
#   target_comp_id: FIXCALL
#   market_data: {max_age: 5s, symbols: [FRC]}   # collars follow the venue's trades

# products: [FRC, FRO]          # the partition to serve; without it, every product

schedule: manual                # always open; an operator starts calls. Or: timetable
# timetable:
#   - products: [FRC, FRO]      # with none, every product that no other entry names
#     steps:
#       - {at: "09:00", phase: continuous}
#       - {at: "12:00", phase: call, every: 1h, until: "14:00", then: continuous}
#       - {at: "16:40", phase: call}
#     end: "18:00"              # closes, and expires day orders

simulate:
  enabled: false                # simulated participants make markets, at made-up prices
  seed: 0

calls:
  resume_grace: 30s             # the least time that a call has left after a restart
  # seed: 1                     # repeatable random ends, for tests only

# rules:
#   files: [circulars.yaml]     # products, ticks, lots and call rules of your own
#   extraordinary_holidays: [2026-07-09]

# reference:                    # B3's daily files; fixcall ctl reload reads them again
#   instruments: InstrumentsConsolidatedFile.csv
#   prices: [SPRD.zip, limits.csv]

limits:
  message_bytes: 16384
  logon_timeout: 5s
  connections: 1024
  gap_messages: 2000            # held behind a sequence gap, for each session
  open_orders: 2000000          # for each session
  remembered_ids: 200000        # spent ClOrdIDs, for each session
  remembered_trades: 100000     # of the day's, to list and to bust
  backlog_messages: 1024        # on their way to a client; the rest wait in the journal
  stall_timeout: 5s             # a client that takes nothing for this long is dropped

journal:
  snapshot_bytes: 67108864      # journal written between snapshots, at least
  retain: 0s                    # how long archives are kept, such as 720h; 0s is for ever

# stream:                       # the journal on NATS JetStream, with standbys: docs/failover.md
#   servers: ["nats://192.0.2.1:4222", "nats://192.0.2.2:4222", "nats://192.0.2.3:4222"]
#   name: FIXCALL               # processes that give the same name share a journal
