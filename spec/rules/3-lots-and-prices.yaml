# Lots, the sign of a price, and the step of a settlement price.

rules:
  - {products: [FRC], lot: 10, source: &frc "B3, Circular Letter 016/2023-PRE"}
  # The call's lot was larger before this date. The circular does not say how large.
  - {products: [FRC], from: 2023-03-01, call_lot: 10, source: *frc}
  - {products: [FRO], call_lot: 100, source: "B3, FRO call rules, item IX"}
  - {products: [FRO, FRF, FRI], lot: 10, source: &files Derived from B3's files}
  - {products: [DOL], kinds: [future, option], lot: 5, source: *files}
  - {products: [STOCK], lot: 100, source: *files}
  - {products: [IND], lot: 5, source: Unconfirmed}

  # Rates, spreads and rolls may be zero or negative.
  - {products: [FRC, FRO, DDI, DCO, DAP, DIT, FRP], signed: true, source: *files}
  - {products: [SCC, SCS, FRW, CSD2], signed: true, source: &likeness Unconfirmed; by likeness to DDI and FRP}
  - {products: [DOD, WDD], kinds: [future, two_legs], signed: true, source: *likeness}
  - products: [DIF, DII, FRI, FRF, DAF, DAI, WD1, DR1,
               AF1, AU1, CA1, CH1, CN1, EU1, GB1, JA1, ME1, NO1, NZ1, RU1, SE1, SW1, TU1, AR1,
               B1T, ER1, SL1, SM1, IR1, WI1, RSP, XR1, VX1, MB1, GL1, CR1, CL1, BR1, ET1, MR1, SC1, STOCK_ROLL]
    signed: true
    source: *files

  # Settlement prices that are finer than the tick.
  - products: [DI1, OC1, DAP, TIE, SFR, SOL, DOL, WDO, EUR, WEU, AUD, CAD, NZD, CHF, JPY, CNY, GBP, TRY, CLP, MXN, ZAR]
    settlement_tick: 0.001
    source: &report Derived from B3's price report of 2026-01-12
  - {products: [T10, SJC], settlement_tick: 0.0001, source: *report}
  - {products: [BIT, ETR, SML, MBR], settlement_tick: 0.01, source: *report}
  - {products: [IND, WIN], settlement_tick: 1, source: *report}
  - {products: [EUP], settlement_tick: 0.001, source: "B3, Circular Letter 049/2025-VPC, annex, clause 1"}
  - {products: [CAN], settlement_tick: 0.001, source: "B3, CAN contract, clause 1"}
  - {products: [AFS, ARB, AUS, CNH, GBR, MEX, NOK, NZL, SEK, SWI, TUQ], settlement_tick: 0.001, source: *report}
