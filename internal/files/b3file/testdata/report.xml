<?xml version="1.0" encoding="utf-8"?>
<Document xmlns="urn:bvmf.052.01.xsd">
  <PricRpt>
    <TradDt><Dt>2026-03-09</Dt></TradDt>
    <SctyId><TckrSymb>DI1F28</TckrSymb></SctyId>
    <FinInstrmAttrbts>
      <AdjstdQt Ccy="BRL">80000.25</AdjstdQt>
      <AdjstdQtTax Ccy="BRL">13.215</AdjstdQtTax>
      <MaxTradLmt Ccy="BRL">14.5</MaxTradLmt>
      <MinTradLmt Ccy="BRL">12</MinTradLmt>
    </FinInstrmAttrbts>
  </PricRpt>
  <PricRpt>
    <TradDt><Dt>2026-03-09</Dt></TradDt>
    <SctyId><TckrSymb>EUPJ26</TckrSymb></SctyId>
    <FinInstrmAttrbts><AdjstdQt Ccy="USD">1167.951</AdjstdQt></FinInstrmAttrbts>
  </PricRpt>
</Document>
