# What a point of price is worth, for daily margin and for an order's value.

rules:
  # In reais
  - {products: [DOL, EUR, CHF, JPY], margin: {multiplier: 50}, source: &report Derived from B3's price report of 2021-04-23}
  - {products: [WDO, WEU, BRI], margin: {multiplier: 10}, source: *report}
  - {products: [AUD, CAD], margin: {multiplier: 60}, source: *report}
  - {products: [GBP, CNY, ZAR], margin: {multiplier: 35}, source: *report}
  - {products: [MXN, NZD, TRY], margin: {multiplier: 75}, source: *report}
  - {products: [CLP], margin: {multiplier: 25}, source: *report}
  - {products: [ARB], margin: {multiplier: 150}, source: *report}
  - {products: [IND, STOCK], margin: {multiplier: 1}, source: *report}
  - {products: [WIN], margin: {multiplier: 0.2}, source: *report}
  - {products: [HSI], margin: {multiplier: 0.65}, source: *report}
  - {products: [JSE], margin: {multiplier: 0.4}, source: *report}
  - {products: [MIX], margin: {multiplier: 4.5}, source: *report}
  - {products: [BGI], margin: {multiplier: 330}, source: *report}
  - {products: [CCM], margin: {multiplier: 450}, source: *report}
  - {products: [ETH], margin: {multiplier: 30}, source: *report}
  - {products: [BSE], margin: {multiplier: 0.75}, source: &reports Derived from B3's price reports}
  - {products: [BIT], from: 2025-06-16, margin: {multiplier: 0.01}, source: *reports} # the contract was larger before

  # In dollars
  - {products: [ICF], margin: {multiplier: 100, factor: txc}, source: *report}
  - {products: [ISP], margin: {multiplier: 50, factor: txc}, source: *report}
  - {products: [WSP], margin: {multiplier: 2.5, factor: txc}, source: *report}
  - {products: [SJC], margin: {multiplier: 450, factor: txc}, source: *report}
  - {products: [T10], margin: {multiplier: 1000, factor: own}, source: *report}

  # Currencies against the dollar, whose last price is a fixing rate
  - products: [EUP]
    margin: {size: 10000, quoted_per: 1000, factor: txc, value_at_expiry: true}
    source: B3, Circular Letter 049/2025-VPC, annex, clauses 1 to 3
  - {products: [AUS, NZL, GBR], margin: {size: 10000, quoted_per: 1000, factor: txc}, source: *report}
  - products: [CAN]
    margin: &by_spot {size: 10000, quoted_per: 1000, factor: txc, divide_by_spot: true}
    source: B3, CAN contract, clauses 1 to 3
  - {products: [SWI, NOK, SEK, CNH, TUQ, MEX, AFS], margin: *by_spot, source: Unconfirmed; as CAN}

  # Rates, by their unit price
  - {products: [DI1, OC1], margin: {multiplier: 1, interest: compound_252}, source: *report}
  - {products: [DAP], margin: {multiplier: 0.00025, interest: compound_252, factor: own}, source: *report}
  - {products: [DDI, DCO], margin: {multiplier: 0.5, interest: linear_360, factor: previous_ptax}, source: *report}
  - {products: [DI1, DAP, DDI], margin: {overnight: di}, source: &unconfirmed Unconfirmed}
  - {products: [OC1, DCO], margin: {overnight: selic}, source: *unconfirmed}

  # Forward rates, by their legs. The legs' sides and the short leg's rate are unconfirmed.
  - {products: [FRC], margin: {legs: DDI}, source: *reports}
  - {products: [FRO], margin: {legs: DCO}, source: *reports}
