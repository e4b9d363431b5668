# Tunnels for three products, as an example: see orders.md. Name this file among the rules files to use it.
#
# B3 reviews these figures each quarter, so check them against its current table. None was found for FRC or FRO.

rules:
  # B3 puts each DI1 maturity in one of three groups, by liquidity. Which maturity is in which was
  # not available, so the months below only show how to say it. DI1 has no auction tunnel.
  # The groups' largest orders (50,000, 20,000 and 10,000) are a risk limit here: max_order_qty.
  - products: [DI1]
    source: B3's tunnel parameters for DI1, most liquid group. The protection is from a third party's account
    tunnels: {rejection: 0.17, average: 0.10, protection: 0.09}
  - products: [DI1]
    from_maturity: 2032-01
    source: B3's tunnel parameters for DI1, middle group
    tunnels: {rejection: 0.26, average: 0.15}
  - products: [DI1]
    from_maturity: 2036-01
    source: B3's tunnel parameters for DI1, least liquid group
    tunnels: {rejection: 0.50, average: 0.25}

  - products: [WIN]
    source: A third party's account of B3's tunnels
    tunnels: {rejection: "1%", auction: "0.5%", average: "0.8%", protection: "1.2%"}
  - products: [WDO]
    source: A third party's account of B3's tunnels
    tunnels: {rejection: "1.4%", auction: "0.7%", average: "1.3%", protection: "1.75%"}
