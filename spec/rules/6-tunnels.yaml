# The timing of tunnels, which are off until a row gives them a width, and the least that an iceberg shows.

defaults:
  source: Third parties' accounts of B3's tunnels. The most protections and the least shown are this project's choice
  min_shown_lots: 1
  tunnels:
    average_period: 15s
    duration: 60s
    extension_window: 15s
    extension: 30s
    max_extensions: 2
    protection_extension: 60s
    max_protections: 3
