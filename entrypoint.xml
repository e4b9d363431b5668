<?xml version="1.0" encoding="UTF-8"?>
<!--
 What the entrypoint dialect changes in fix44.xml. An element here is matched by name
 (a value, by enum): its attributes replace the other's, its children are merged in
 the same way, and one with no match is added, last or `after` the one named. A field
 defined with no value takes any. `fixcall dictionary entrypoint` prints the result.

 The result takes all that FIX 4.4 or B3's dictionary 1.0.54 does in these messages.
 What is sent keeps to B3's, which is narrower: see internal/wire/entrypoint.go.
-->
<fix>
 <header>
  <field name="ApplVerID" required="N"/>
  <field name="InternalSeqNo" required="N"/>
  <field name="BusinessSeqNum" required="N"/>
  <field name="AdministrativeMessage" required="N"/>
  <field name="InternalSeqNoVerID" required="N"/>
  <field name="ProducerID" required="N"/>
 </header>
 <messages>
  <message name="Logon">
   <field name="Text" required="N"/>
   <field name="NewPassword" required="N"/>
   <field name="CancelOnDisconnectType" required="N"/>
   <field name="CancelOnDisconnectTimeoutWindow" required="N"/>
   <field name="RequesterAddress" required="N"/>
   <field name="RequesterSystem" required="N"/>
   <field name="LogonResponseCode" required="N"/>
   <field name="DaysBeforePasswordExpires" required="N"/>
  </message>
  <message name="SequenceReset">
   <field name="PossMissingApplMsg" required="N"/>
  </message>
  <message name="NewOrderSingle">
   <component name="OrderInstructions" required="N"/>
   <field name="OmnibusAccount" required="N"/>
  </message>
  <message name="OrderCancelReplaceRequest">
   <field name="OrigClOrdID" required="N"/>
   <field name="OrdType" required="N"/>
   <field name="SecondaryOrderID" required="N"/>
   <field name="LeavesQty" required="N"/>
   <component name="OrderInstructions" required="N"/>
   <field name="OmnibusAccount" required="N"/>
  </message>
  <message name="OrderCancelRequest">
   <field name="OrigClOrdID" required="N"/>
   <field name="SecondaryOrderID" required="N"/>
   <field name="ExecRestatementReason" required="N"/>
   <field name="OrderRestrictions" required="N"/>
   <field name="OmnibusAccount" required="N"/>
   <field name="Memo" required="N"/>
  </message>
  <message name="NewOrderCross">
   <group name="NoSides" required="Y">
    <field name="TradeAllocIndicator" required="N" after="PreallocMethod"/>
   </group>
   <component name="CrossInstructions" required="N"/>
   <field name="Memo" required="N"/>
  </message>
  <message name="ExecutionReport">
   <component name="Sequencing" required="N"/>
   <component name="OrderInstructions" required="N"/>
   <component name="CrossInstructions" required="N"/>
   <field name="CrossPrioritization" required="N"/>
   <field name="AggressorIndicator" required="N"/>
   <field name="UniqueTradeID" required="N"/>
   <field name="MassActionReportID" required="N"/>
   <field name="OrigSecondaryOrderID" required="N"/>
   <field name="OrigOrdQty" required="N"/>
   <field name="FinalOrdStatus" required="N"/>
   <field name="ProtectionPrice" required="N"/>
   <field name="OrderCategory" required="N"/>
   <field name="TradeLinkID" required="N"/>
   <field name="OrderLinkID" required="N"/>
   <field name="TotNoFills" required="N"/>
   <field name="TotNoRelatedSym" required="N"/>
   <field name="SecurityTradingStatusID" required="N"/>
   <field name="DaysToSettlement" required="N"/>
   <field name="FixedRate" required="N"/>
   <field name="ExchangeOrderID" required="N"/>
   <field name="ExchangeSecondaryOrderID" required="N"/>
   <field name="ExchangeExecID" required="N"/>
   <field name="ExchangeQuoteID" required="N"/>
   <field name="PriceInIssuedCurrency" required="N"/>
   <field name="LastPxInIssuedCurrency" required="N"/>
   <field name="ActionRequestedFromSessionID" required="N"/>
  </message>
  <message name="OrderCancelReject">
   <component name="Sequencing" required="N"/>
   <component name="Parties" required="N"/>
   <component name="Instrument" required="N"/>
   <field name="Side" required="N"/>
   <field name="Memo" required="N"/>
  </message>
  <message name="BusinessMessageReject">
   <component name="Sequencing" required="N"/>
   <field name="Memo" required="N"/>
   <field name="SanityValidation" required="N"/>
  </message>
  <message msgtype="CA" name="OrderMassActionRequest" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="MassActionType" required="Y"/>
   <field name="MarketSegmentID" required="N"/>
   <component name="Parties" required="N"/>
   <component name="Instrument" required="N"/>
   <component name="MassActionTerms" required="Y"/>
  </message>
  <message msgtype="BZ" name="OrderMassActionReport" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="MassActionReportID" required="Y"/>
   <field name="MassActionType" required="Y"/>
   <field name="MassActionResponse" required="Y"/>
   <field name="MassActionRejectReason" required="N"/>
   <field name="Symbol" required="N"/>
   <component name="MassActionTerms" required="Y"/>
   <field name="Text" required="N"/>
  </message>
 </messages>
 <components>
  <component name="Instrument">
   <field name="PutOrCall" required="N"/>
   <field name="ExerciseStyle" required="N"/>
   <field name="SecurityGroup" required="N"/>
   <field name="StrategyType" required="N"/>
   <field name="InstrumentID" required="N"/>
  </component>
  <component name="UnderlyingInstrument">
   <field name="IndexPct" required="N" after="UnderlyingEndValue"/>
  </component>
  <component name="OrderInstructions">
   <field name="SelfTradePreventionInstruction" required="N"/>
   <field name="RoutingInstruction" required="N"/>
   <field name="PegPriceType" required="N"/>
   <field name="MMProtectionReset" required="N"/>
   <field name="TradeAllocIndicator" required="N"/>
   <field name="OrdTagID" required="N"/>
   <field name="Memo" required="N"/>
  </component>
  <component name="CrossInstructions">
   <field name="CrossedIndicator" required="N"/>
   <field name="MaxSweepQty" required="N"/>
   <field name="ExternalRFQIndicator" required="N"/>
  </component>
  <component name="MassActionTerms">
   <field name="MassActionScope" required="N"/>
   <field name="Side" required="N"/>
   <field name="Asset" required="N"/>
   <field name="OrdTagID" required="N"/>
   <field name="InvestorID" required="N"/>
   <field name="ExecRestatementReason" required="N"/>
   <field name="TransactTime" required="Y"/>
  </component>
  <component name="Sequencing">
   <field name="ApplID" required="N"/>
   <field name="ApplSeqNum" required="N"/>
   <field name="ApplLastSeqNum" required="N"/>
   <field name="ApplResendFlag" required="N"/>
  </component>
 </components>
 <fields>
  <field name="MsgType">
   <value enum="BW"/><value enum="BX"/><value enum="BY"/><value enum="BZ"/><value enum="CA"/>
  </field>
  <field name="ExecInst">
   <value enum="T"/>
  </field>
  <field name="ExecType">
   <value enum="1"/><value enum="2"/><value enum="Z"/>
  </field>
  <field name="OrdStatus">
   <value enum="5" description="REPLACED"/>
   <value enum="Z" description="AS_IT_HAD_FINISHED"/>
  </field>
  <field name="OrdType">
   <value enum="W"/>
  </field>
  <field name="TimeInForce">
   <value enum="A" description="GOOD_FOR_AUCTION"/>
  </field>
  <field name="SettlType">
   <value enum="X"/>
  </field>
  <field name="MiscFeeType" type="INT">
   <value enum="96"/><value enum="97"/><value enum="98"/><value enum="99"/>
  </field>
  <field name="PriceType">
   <value enum="12"/><value enum="13"/><value enum="14"/><value enum="15"/><value enum="16"/>
   <value enum="17"/><value enum="18"/><value enum="20"/><value enum="21"/><value enum="22"/>
  </field>
  <field name="Product">
   <value enum="14"/><value enum="15"/><value enum="16"/>
  </field>
  <field name="AccountType">
   <value enum="38" description="NO_ACCOUNT"/>
   <value enum="39" description="REGULAR"/>
   <value enum="40" description="GIVE_UP"/>
  </field>
  <field name="ExecRestatementReason">
   <value enum="100" description="ON_DISCONNECT"/>
   <value enum="101" description="ON_LOGOUT"/>
   <value enum="102" description="ON_DISCONNECT_OR_LOGOUT"/>
   <value enum="103" description="SELF_TRADE_AGGRESSOR"/>
   <value enum="107" description="SELF_TRADE_RESTING"/>
   <value enum="203" description="CANCEL_FOR_AN_ERROR"/>
   <value enum="204" description="CANCELLED_FOR_AN_ERROR"/>
   <value enum="207" description="MASS_CANCEL_FOR_AN_ERROR"/>
   <value enum="208" description="MASS_CANCELLED_FOR_AN_ERROR"/>
   <value enum="105"/><value enum="200"/><value enum="201"/><value enum="202"/><value enum="205"/>
   <value enum="206"/><value enum="209"/><value enum="210"/><value enum="211"/><value enum="212"/>
  </field>
  <field name="BusinessRejectReason"/>
  <field name="CxlRejReason"/>
  <field name="OrdRejReason"/>
  <field name="PartyRole"/>
  <field name="PartySubIDType"/>
  <field name="SecurityType"/>
  <field name="InstrRegistry"/>
  <field name="TargetStrategy"/>
  <field name="CPProgram"/>
  <field number="201" name="PutOrCall" type="INT">
   <value enum="0" description="PUT"/>
   <value enum="1" description="CALL"/>
  </field>
  <field number="820" name="TradeLinkID" type="STRING"/>
  <field number="826" name="TradeAllocIndicator" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="925" name="NewPassword" type="STRING"/>
  <field number="1057" name="AggressorIndicator" type="BOOLEAN"/>
  <field number="1094" name="PegPriceType" type="CHAR"/>
  <field number="1115" name="OrderCategory" type="CHAR"/>
  <field number="1128" name="ApplVerID" type="STRING"/>
  <field number="1151" name="SecurityGroup" type="STRING"/>
  <field number="1180" name="ApplID" type="STRING"/>
  <field number="1181" name="ApplSeqNum" type="SEQNUM"/>
  <field number="1194" name="ExerciseStyle" type="STRING">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="1300" name="MarketSegmentID" type="STRING"/>
  <field number="1350" name="ApplLastSeqNum" type="SEQNUM"/>
  <field number="1352" name="ApplResendFlag" type="BOOLEAN"/>
  <field number="1361" name="TotNoFills" type="INT"/>
  <field number="1369" name="MassActionReportID" type="STRING"/>
  <field number="1373" name="MassActionType" type="INT"/>
  <field number="1374" name="MassActionScope" type="INT"/>
  <field number="1375" name="MassActionResponse" type="INT">
   <value enum="0" description="REJECTED"/>
   <value enum="1" description="ACCEPTED"/>
  </field>
  <field number="1376" name="MassActionRejectReason" type="INT"/>
  <field number="2141" name="StrategyType" type="STRING"/>
  <field number="2523" name="CrossedIndicator" type="INT">
   <value enum="1001" description="STRUCTURED"/>
   <value enum="1002" description="ERROR"/>
   <value enum="1003" description="TWAP_OR_VWAP"/>
  </field>
  <field number="5001" name="ExchangeQuoteID" type="STRING"/>
  <field number="5024" name="InternalSeqNo" type="SEQNUM"/>
  <field number="5149" name="Memo" type="STRING"/>
  <field number="5497" name="DaysToSettlement" type="STRING"/>
  <field number="5706" name="FixedRate" type="PERCENTAGE"/>
  <field number="5975" name="OrderLinkID" type="STRING"/>
  <field number="6032" name="UniqueTradeID" type="STRING"/>
  <field number="6392" name="SecurityTradingStatusID" type="STRING"/>
  <field number="6919" name="IndexPct" type="PERCENTAGE"/>
  <field number="6928" name="RequesterAddress" type="STRING"/>
  <field number="6929" name="RequesterSystem" type="STRING"/>
  <field number="6930" name="LogonResponseCode" type="INT"/>
  <field number="6931" name="DaysBeforePasswordExpires" type="INT"/>
  <field number="6937" name="Asset" type="STRING"/>
  <field number="9219" name="InstrumentID" type="INT"/>
  <field number="9701" name="OmnibusAccount" type="STRING"/>
  <field number="9757" name="OrigOrdQty" type="QTY"/>
  <field number="9773" name="MMProtectionReset" type="BOOLEAN"/>
  <field number="10016" name="BusinessSeqNum" type="STRING"/>
  <field number="10029" name="FinalOrdStatus" type="CHAR"/>
  <field number="10031" name="SanityValidation" type="BOOLEAN"/>
  <field number="10033" name="OrigSecondaryOrderID" type="STRING"/>
  <field number="35001" name="ProtectionPrice" type="PRICE"/>
  <field number="35002" name="CancelOnDisconnectType" type="INT">
   <value enum="0" description="NEVER"/>
   <value enum="1" description="ON_DISCONNECT"/>
   <value enum="2" description="ON_LOGOUT"/>
   <value enum="3" description="ON_DISCONNECT_OR_LOGOUT"/>
  </field>
  <field number="35003" name="CancelOnDisconnectTimeoutWindow" type="INT"/>
  <field number="35020" name="AdministrativeMessage" type="BOOLEAN"/>
  <field number="35022" name="ExchangeOrderID" type="STRING"/>
  <field number="35023" name="ExchangeExecID" type="STRING"/>
  <field number="35024" name="LastPxInIssuedCurrency" type="PRICE"/>
  <field number="35025" name="PriceInIssuedCurrency" type="PRICE"/>
  <field number="35026" name="ExchangeSecondaryOrderID" type="STRING"/>
  <field number="35033" name="PossMissingApplMsg" type="BOOLEAN"/>
  <field number="35035" name="InternalSeqNoVerID" type="STRING"/>
  <field number="35036" name="ProducerID" type="STRING"/>
  <field number="35115" name="MaxSweepQty" type="QTY"/>
  <field number="35117" name="ActionRequestedFromSessionID" type="STRING"/>
  <field number="35487" name="RoutingInstruction" type="CHAR">
   <value enum="1" description="RETAIL_TAKER"/>
   <value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="35505" name="OrdTagID" type="INT"/>
  <field number="35508" name="InvestorID" type="QTY"/>
  <field number="35539" name="SelfTradePreventionInstruction" type="INT">
   <value enum="0" description="NONE"/>
   <value enum="1" description="CANCEL_AGGRESSOR"/>
   <value enum="2" description="CANCEL_RESTING"/>
   <value enum="3" description="CANCEL_BOTH"/>
  </field>
  <field number="35551" name="ExternalRFQIndicator" type="BOOLEAN"/>
 </fields>
</fix>
