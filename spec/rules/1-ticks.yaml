# The products, their forms of symbol and their ticks, in the order of B3's table.
# docs/rulebook.md describes the format.

defaults:
  source: This project's choice, where B3's documents and files show nothing else
  lot: 1
  months: FGHJKMNQUVXZ

rules:
  # Interest rates
  - products: [DI1]
    source: &table B3, Minimum Tick Sizes
    tick: 0.005
    near_ticks: [{up_to_month: 3, tick: 0.001}]
  - products: [DIF, DII] # the near leg decides the tier
    kinds: [two_legs]
    source: *table
    tick: 0.005
    near_ticks: [{up_to_month: 3, tick: 0.001}]
  - products: [OC1]
    source: *table
    tick: 0.01
    near_ticks: [{up_to_month: 3, tick: 0.001}, {up_to_month: 12, tick: 0.005}]
  - {products: [DIT], tick: 0.001, source: *table} # the table stops at the 36th month, but later ones trade
  - {products: [D11, D12, D13, D14, IDI], kinds: [option], tick: 0.01, source: *table}
  - {products: [DDI, DCO, T10], tick: 0.001, source: *table}
  - {products: [FRC, FRO], tick: 0.01, source: *table}
  - {products: [SCC, SCS], kinds: [swap], tick: 0.001, source: *table}
  - {products: [FRI, FRF], kinds: [two_legs], tick: 0.01, source: *table}
  - {products: [TIE, SFR], tick: 0.005, source: *table}

  # Exchange rates
  - {products: [EUP], tick: 0.10, source: "B3, Circular Letter 049/2025-VPC (the tick it replaced)"}
  - {products: [EUP], from: 2025-11-17, tick: 0.05, source: "B3, Circular Letter 049/2025-VPC"}
  - {products: [CAN], tick: 0.10, source: "B3, CAN contract"}
  - {products: [DOL, WDO], tick: 0.5, source: *table}
  - {products: [DOD, WDD], kinds: [future, two_legs], tick: 0.01, source: *table} # form unconfirmed
  - {products: [WD1], kinds: [two_legs], tick: 0.01, source: *table}
  - {products: [CSD2], kinds: [undated], symbols: [CSD2], tick: 0.1, source: *table}
  - {products: [EUR, WEU, AUD, CAD, NZD, CHF, JPY, CNY, GBP, TRY, CLP, MXN, ZAR], tick: 0.1, source: *table}
  - {products: [FRP], kinds: [undated], symbols: [FRP0, FRP1], tick: 0.1, source: *table}
  - {products: [FRW], kinds: [undated], symbols: [FRW0], tick: 0.1, source: *table}
  - {products: [DR1], kinds: [two_legs], tick: 0.001, source: *table}
  - {products: [DOL, DS1, DS2, DS3, DS4, WDT], kinds: [option], tick: 0.001, source: *table}
  - {products: [WDO], kinds: [option], tick: 0.001, source: Derived from B3's prices; not in its table}
  - {products: [AU1, CA1, EU1, GB1, NZ1, SW1, AR1], kinds: [two_legs], tick: 0.1, source: *table}
  - {products: [CN1, TU1], kinds: [two_legs], tick: 0.5, source: *table}
  - {products: [AF1, ME1, NO1, SE1], kinds: [two_legs], tick: 1, source: *table}
  - {products: [JA1, RU1], kinds: [two_legs], tick: 10, source: *table}
  - {products: [CH1], kinds: [two_legs], tick: 50, source: *table}
  # Not in B3's table. Each one's roll is there, with the same tick.
  - {products: [AUS, GBR, SWI], tick: 0.1, source: &prices Derived from B3's prices; not in its table}
  - {products: [CNH], tick: 0.5, source: *prices}
  - {products: [AFS, MEX, NOK, SEK], tick: 1, source: *prices}
  - {products: [ARB, NZL], tick: 0.1, source: &limits Derived from B3's price limits; not in its table}
  - {products: [TUQ], tick: 0.5, source: *limits}

  # Inflation
  - {products: [DAP], tick: 0.005, source: *table}
  - {products: [DAF, DAI], kinds: [two_legs], tick: 0.005, source: *table}
  - {products: [IAP], tick: 0.001, source: *table}

  # Crypto
  - {products: [BIT], tick: 20, source: *table}
  - {products: [ETR], tick: 0.10, source: *table}
  - {products: [SOL], tick: 0.01, source: *table}
  - {products: [B1T], kinds: [two_legs], tick: 1, source: *table}
  - {products: [ER1], kinds: [two_legs], tick: 0.01, source: *table}
  - {products: [SL1], kinds: [two_legs], tick: 0.001, source: *table}

  # Indexes
  - {products: [IND, WIN], tick: 5, source: *table}
  - {products: [BSE, MIX, HSI, JSE, BRI], tick: 1, source: *table}
  - {products: [ISP], kinds: [future, option], tick: 0.25, source: *table}
  - {products: [WSP], tick: 0.25, source: *prices}
  - {products: [SML, XFI], tick: 0.1, source: *table}
  - {products: [MBR], tick: 0.05, source: *table}
  - {products: [VIX], tick: 0.01, source: *table}
  - {products: [IR1, WI1], kinds: [two_legs], tick: 1, source: *table}
  - {products: [XR1], kinds: [two_legs], tick: 0.1, source: *table}
  - {products: [RSP], kinds: [two_legs], tick: 0.05, source: *table}
  - {products: [SM1, VX1, MB1], kinds: [two_legs], tick: 0.01, source: *table}

  # Commodities
  - {products: [ETH], tick: 0.5, source: *table}
  - {products: [GLD], tick: 0.25, source: *table}
  - {products: [ICF, BGI], tick: 0.05, source: *table}
  - {products: [CNL, CCM, SJC], tick: 0.01, source: *table}
  - {products: [GLD], kinds: [option], tick: 0.05, source: *table}
  - {products: [ICF, CNL, BGI, ETH, CCM, SJC], kinds: [option], tick: 0.01, source: *table}
  - {products: [ET1], kinds: [two_legs], tick: 0.5, source: *table}
  - {products: [GL1], kinds: [two_legs], tick: 0.25, source: *table}
  - {products: [CR1, CL1, BR1, MR1, SC1], kinds: [two_legs], tick: 0.01, source: *table}

  # Events; their form of symbol is unconfirmed
  - {products: [BWI, BBV, BWD, BDO, BBI, BBC], kinds: [future, option], tick: 0.01, source: *table}

  # Stocks, ETFs and units: a root is the issuer's four characters and a letter for the class
  - {products: [STOCK], roots: "[A-Z][A-Z0-9]{3}[OPABCI]", tick: 0.01, source: *table}
  - {products: [STOCK_ROLL], kinds: [two_legs], roots: "[A-Z][A-Z0-9]{3}[A-Z]", tick: 0.01, source: *table}
