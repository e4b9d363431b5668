# Expiries and last trading days. Each rule starts on the first day of the contract
# month and takes its steps in turn. A two-leg symbol has its near leg's dates.
# With no last_trading_day, an instrument trades up to its expiry.

rules:
  # The first trading day of the month
  - products: [DI1, OC1, DDI, DCO, DIT, DIF, DII, DOL, WDO, DR1, WD1, CLP, ARB, CH1, RU1, AR1]
    expiry: &first [following]
    last_trading_day: &eve [expiry, back 1]
    source: &feed Derived from B3's quotes of 2026-03-09
  - products: [DOL, WDO, IDI, D11, D12, D13, D14]
    kinds: [option]
    expiry: *first
    last_trading_day: *eve
    source: *feed
  - {products: [BRI], expiry: *first, source: *feed}
  - products: [FRC, FRO, FRI, FRF]
    expiry: *first
    last_trading_day: [month -1, back 3]
    source: Derived from B3's files

  # Currencies moved from the first trading day to the third Wednesday's week with September 2025.
  - products: [EUP, EUR, WEU, AUD, NZD, CHF, JPY, CNY, GBP, TRY, MXN, ZAR, CAD,
               AFS, AUS, CNH, GBR, MEX, NOK, NZL, SEK, SWI, TUQ,
               AF1, AU1, CA1, CN1, EU1, GB1, JA1, ME1, NO1, NZ1, SE1, SW1, TU1]
    expiry: *first
    last_trading_day: *eve
    source: Unconfirmed; as DOL
  - {products: [CAN], expiry: *first, last_trading_day: *eve, source: "B3, CAN contract, clause 1"}
  - products: [EUP]
    from_maturity: 2025-09
    fixing: &fixing [wednesday 3, back 2 us]
    expiry: &after_fixing [fixing, following, forward 1]
    last_trading_day: &at_fixing [fixing, preceding]
    source: B3, Circular Letter 049/2025-VPC, annex, clauses 1 and 4
  - products: [EUR, WEU, AUD, NZD, CHF, JPY, CNY, GBP, TRY, MXN, ZAR,
               AFS, AUS, CNH, GBR, MEX, NOK, NZL, SEK, SWI, TUQ,
               AF1, AU1, CN1, EU1, GB1, JA1, ME1, NO1, NZ1, SE1, SW1, TU1]
    from_maturity: 2025-09
    fixing: *fixing
    expiry: *after_fixing
    last_trading_day: *at_fixing
    source: *feed
  - {products: [CAN, CAD, CA1], from_maturity: 2025-09, expiry: &third_wednesday [wednesday 3, following], source: *feed}

  # The middle of the month
  - {products: [SFR, TIE], expiry: *third_wednesday, last_trading_day: *eve, source: *feed}
  - {products: [DAP, DAF, DAI], expiry: &fifteenth [day 15, following], last_trading_day: *eve, source: *feed}
  - {products: [CCM], kinds: [future, option], expiry: *fifteenth, source: *feed}
  - {products: [MR1], expiry: *fifteenth, source: *feed}
  - products: [IND, WIN, SML, IR1, WI1, SM1]
    months: GJMQVZ
    expiry: [day 12, next wednesday, following] # the Wednesday nearest the 15th
    source: *feed
  - products: [VIX, VX1]
    expiry: [month 1, day 12, next wednesday, days -30, preceding]
    source: *feed
  - {products: [JSE], expiry: [thursday 3, preceding], source: *feed}
  - {products: [MBR, MB1, XFI, XR1], expiry: &third_friday [friday 3, preceding], source: *feed}
  - {products: [STOCK, STOCK_ROLL], expiry: *third_friday, source: Derived from B3's instrument file}
  - {products: [ISP], kinds: [future, option], expiry: &us_third_friday [friday 3, preceding us, following], source: *feed}
  - {products: [WSP, RSP], expiry: *us_third_friday, source: *feed}

  # The end of the month
  - {products: [BGI, ETH], kinds: [future, option], expiry: &last [day -1, preceding], source: *feed}
  - {products: [BR1, ET1], expiry: *last, source: *feed}
  - {products: [HSI], expiry: [month 1, back 2], source: *feed}
  - {products: [GLD], kinds: [future, option], expiry: &third_last [month 1, back 3], source: *feed}
  - {products: [GL1], expiry: *third_last, source: *feed}
  - {products: [ICF, CNL, CR1, CL1], expiry: [day -1, preceding, back 6], source: *feed}
  - {products: [BIT, ETR, SOL, B1T, ER1, SL1], expiry: [friday -1, preceding], source: *feed}

  # The month before the contract month
  - {products: [T10], expiry: [back 1], source: *feed}
  - {products: [SJC, SC1], expiry: [back 2], source: *feed}
  - {products: [SJC], kinds: [option], expiry: [back 3 us, previous friday, preceding], source: *feed}
  - {products: [ICF, CNL], kinds: [option], expiry: [month -1, friday 2, preceding], source: *feed}
