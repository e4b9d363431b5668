<?xml version="1.0" encoding="UTF-8"?>
<!--
 fixcall's FIX 4.4 dictionary: the messages that the venue speaks, each with every
 field and group that the standard allows in it. Tags, types, values and the order
 of group members are the standard's. The one tightening is that Symbol is required
 wherever an instrument is. The one addition is B3's price bands in market data
 (269=g, 6939, 1148 and 1149), which go only to who asks for them. Values that the
 venue acts on carry a description.

 A field listed here is well formed, not necessarily supported: see
 docs/rules-of-engagement.md.
-->
<fix type="FIX" major="4" minor="4" servicepack="0">
 <header>
  <field name="BeginString" required="Y"/>
  <field name="BodyLength" required="Y"/>
  <field name="MsgType" required="Y"/>
  <field name="SenderCompID" required="Y"/>
  <field name="TargetCompID" required="Y"/>
  <field name="OnBehalfOfCompID" required="N"/>
  <field name="DeliverToCompID" required="N"/>
  <field name="SecureDataLen" required="N"/>
  <field name="SecureData" required="N"/>
  <field name="MsgSeqNum" required="Y"/>
  <field name="SenderSubID" required="N"/>
  <field name="SenderLocationID" required="N"/>
  <field name="TargetSubID" required="N"/>
  <field name="TargetLocationID" required="N"/>
  <field name="OnBehalfOfSubID" required="N"/>
  <field name="OnBehalfOfLocationID" required="N"/>
  <field name="DeliverToSubID" required="N"/>
  <field name="DeliverToLocationID" required="N"/>
  <field name="PossDupFlag" required="N"/>
  <field name="PossResend" required="N"/>
  <field name="SendingTime" required="Y"/>
  <field name="OrigSendingTime" required="N"/>
  <field name="XmlDataLen" required="N"/>
  <field name="XmlData" required="N"/>
  <field name="MessageEncoding" required="N"/>
  <field name="LastMsgSeqNumProcessed" required="N"/>
  <group name="NoHops" required="N">
   <field name="HopCompID" required="N"/>
   <field name="HopSendingTime" required="N"/>
   <field name="HopRefID" required="N"/>
  </group>
 </header>
 <trailer>
  <field name="SignatureLength" required="N"/>
  <field name="Signature" required="N"/>
  <field name="CheckSum" required="Y"/>
 </trailer>
 <messages>
  <!-- Session layer, both ways. -->
  <message msgtype="A" name="Logon" msgcat="admin">
   <field name="EncryptMethod" required="Y"/>
   <field name="HeartBtInt" required="Y"/>
   <field name="RawDataLength" required="N"/>
   <field name="RawData" required="N"/>
   <field name="ResetSeqNumFlag" required="N"/>
   <field name="NextExpectedMsgSeqNum" required="N"/>
   <field name="MaxMessageSize" required="N"/>
   <group name="NoMsgTypes" required="N">
    <field name="RefMsgType" required="N"/>
    <field name="MsgDirection" required="N"/>
   </group>
   <field name="TestMessageIndicator" required="N"/>
   <field name="Username" required="N"/>
   <field name="Password" required="N"/>
  </message>
  <message msgtype="0" name="Heartbeat" msgcat="admin">
   <field name="TestReqID" required="N"/>
  </message>
  <message msgtype="1" name="TestRequest" msgcat="admin">
   <field name="TestReqID" required="Y"/>
  </message>
  <message msgtype="2" name="ResendRequest" msgcat="admin">
   <field name="BeginSeqNo" required="Y"/>
   <field name="EndSeqNo" required="Y"/>
  </message>
  <message msgtype="3" name="Reject" msgcat="admin">
   <field name="RefSeqNum" required="Y"/>
   <field name="RefTagID" required="N"/>
   <field name="RefMsgType" required="N"/>
   <field name="SessionRejectReason" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="4" name="SequenceReset" msgcat="admin">
   <field name="GapFillFlag" required="N"/>
   <field name="NewSeqNo" required="Y"/>
  </message>
  <message msgtype="5" name="Logout" msgcat="admin">
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <!-- From the client. -->
  <message msgtype="D" name="NewOrderSingle" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="ClOrdLinkID" required="N"/>
   <component name="Parties" required="N"/>
   <field name="TradeOriginationDate" required="N"/>
   <field name="TradeDate" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="AccountType" required="N"/>
   <field name="DayBookingInst" required="N"/>
   <field name="BookingUnit" required="N"/>
   <field name="PreallocMethod" required="N"/>
   <field name="AllocID" required="N"/>
   <group name="NoAllocs" required="N">
    <field name="AllocAccount" required="N"/>
    <field name="AllocAcctIDSource" required="N"/>
    <field name="AllocSettlCurrency" required="N"/>
    <field name="IndividualAllocID" required="N"/>
    <component name="NestedParties" required="N"/>
    <field name="AllocQty" required="N"/>
   </group>
   <field name="SettlType" required="N"/>
   <field name="SettlDate" required="N"/>
   <field name="CashMargin" required="N"/>
   <field name="ClearingFeeIndicator" required="N"/>
   <field name="HandlInst" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="ExDestination" required="N"/>
   <group name="NoTradingSessions" required="N">
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
   </group>
   <field name="ProcessCode" required="N"/>
   <component name="Instrument" required="Y"/>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <field name="PrevClosePx" required="N"/>
   <field name="Side" required="Y"/>
   <field name="LocateReqd" required="N"/>
   <field name="TransactTime" required="Y"/>
   <component name="Stipulations" required="N"/>
   <field name="QtyType" required="N"/>
   <component name="OrderQtyData" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="PriceType" required="N"/>
   <field name="Price" required="N"/>
   <field name="StopPx" required="N"/>
   <component name="SpreadOrBenchmarkCurveData" required="N"/>
   <component name="YieldData" required="N"/>
   <field name="Currency" required="N"/>
   <field name="ComplianceID" required="N"/>
   <field name="SolicitedFlag" required="N"/>
   <field name="IOIID" required="N"/>
   <field name="QuoteID" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ExpireDate" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="GTBookingInst" required="N"/>
   <component name="CommissionData" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="OrderRestrictions" required="N"/>
   <field name="CustOrderCapacity" required="N"/>
   <field name="ForexReq" required="N"/>
   <field name="SettlCurrency" required="N"/>
   <field name="BookingType" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
   <field name="SettlDate2" required="N"/>
   <field name="OrderQty2" required="N"/>
   <field name="Price2" required="N"/>
   <field name="PositionEffect" required="N"/>
   <field name="CoveredOrUncovered" required="N"/>
   <field name="MaxShow" required="N"/>
   <component name="PegInstructions" required="N"/>
   <component name="DiscretionInstructions" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="TargetStrategyParameters" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="CancellationRights" required="N"/>
   <field name="MoneyLaunderingStatus" required="N"/>
   <field name="RegistID" required="N"/>
   <field name="Designation" required="N"/>
  </message>
  <message msgtype="G" name="OrderCancelReplaceRequest" msgcat="app">
   <field name="OrderID" required="N"/>
   <component name="Parties" required="N"/>
   <field name="TradeOriginationDate" required="N"/>
   <field name="TradeDate" required="N"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="ClOrdID" required="Y"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="ClOrdLinkID" required="N"/>
   <field name="ListID" required="N"/>
   <field name="OrigOrdModTime" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="AccountType" required="N"/>
   <field name="DayBookingInst" required="N"/>
   <field name="BookingUnit" required="N"/>
   <field name="PreallocMethod" required="N"/>
   <field name="AllocID" required="N"/>
   <group name="NoAllocs" required="N">
    <field name="AllocAccount" required="N"/>
    <field name="AllocAcctIDSource" required="N"/>
    <field name="AllocSettlCurrency" required="N"/>
    <field name="IndividualAllocID" required="N"/>
    <component name="NestedParties" required="N"/>
    <field name="AllocQty" required="N"/>
   </group>
   <field name="SettlType" required="N"/>
   <field name="SettlDate" required="N"/>
   <field name="CashMargin" required="N"/>
   <field name="ClearingFeeIndicator" required="N"/>
   <field name="HandlInst" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="ExDestination" required="N"/>
   <group name="NoTradingSessions" required="N">
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
   </group>
   <component name="Instrument" required="Y"/>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <field name="Side" required="Y"/>
   <field name="TransactTime" required="Y"/>
   <field name="QtyType" required="N"/>
   <component name="OrderQtyData" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="PriceType" required="N"/>
   <field name="Price" required="N"/>
   <field name="StopPx" required="N"/>
   <component name="SpreadOrBenchmarkCurveData" required="N"/>
   <component name="YieldData" required="N"/>
   <component name="PegInstructions" required="N"/>
   <component name="DiscretionInstructions" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="TargetStrategyParameters" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="ComplianceID" required="N"/>
   <field name="SolicitedFlag" required="N"/>
   <field name="Currency" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ExpireDate" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="GTBookingInst" required="N"/>
   <component name="CommissionData" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="OrderRestrictions" required="N"/>
   <field name="CustOrderCapacity" required="N"/>
   <field name="ForexReq" required="N"/>
   <field name="SettlCurrency" required="N"/>
   <field name="BookingType" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
   <field name="SettlDate2" required="N"/>
   <field name="OrderQty2" required="N"/>
   <field name="Price2" required="N"/>
   <field name="PositionEffect" required="N"/>
   <field name="CoveredOrUncovered" required="N"/>
   <field name="MaxShow" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="CancellationRights" required="N"/>
   <field name="MoneyLaunderingStatus" required="N"/>
   <field name="RegistID" required="N"/>
   <field name="Designation" required="N"/>
  </message>
  <message msgtype="F" name="OrderCancelRequest" msgcat="app">
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrderID" required="N"/>
   <field name="ClOrdID" required="Y"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="ClOrdLinkID" required="N"/>
   <field name="ListID" required="N"/>
   <field name="OrigOrdModTime" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="AccountType" required="N"/>
   <component name="Parties" required="N"/>
   <component name="Instrument" required="Y"/>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <field name="Side" required="Y"/>
   <field name="TransactTime" required="Y"/>
   <component name="OrderQtyData" required="Y"/>
   <field name="ComplianceID" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="H" name="OrderStatusRequest" msgcat="app">
   <field name="OrderID" required="N"/>
   <field name="ClOrdID" required="Y"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="ClOrdLinkID" required="N"/>
   <component name="Parties" required="N"/>
   <field name="OrdStatusReqID" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <component name="Instrument" required="Y"/>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <field name="Side" required="Y"/>
  </message>
  <message msgtype="q" name="OrderMassCancelRequest" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="MassCancelRequestType" required="Y"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <component name="Instrument" required="N"/>
   <component name="UnderlyingInstrument" required="N"/>
   <field name="Side" required="N"/>
   <field name="TransactTime" required="Y"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="AF" name="OrderMassStatusRequest" msgcat="app">
   <field name="MassStatusReqID" required="Y"/>
   <field name="MassStatusReqType" required="Y"/>
   <component name="Parties" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <component name="Instrument" required="N"/>
   <component name="UnderlyingInstrument" required="N"/>
   <field name="Side" required="N"/>
  </message>
  <message msgtype="s" name="NewOrderCross" msgcat="app">
   <field name="CrossID" required="Y"/>
   <field name="CrossType" required="Y"/>
   <field name="CrossPrioritization" required="Y"/>
   <group name="NoSides" required="Y">
    <field name="Side" required="Y"/>
    <field name="ClOrdID" required="Y"/>
    <field name="SecondaryClOrdID" required="N"/>
    <field name="ClOrdLinkID" required="N"/>
    <component name="Parties" required="N"/>
    <field name="TradeOriginationDate" required="N"/>
    <field name="TradeDate" required="N"/>
    <field name="Account" required="N"/>
    <field name="AcctIDSource" required="N"/>
    <field name="AccountType" required="N"/>
    <field name="DayBookingInst" required="N"/>
    <field name="BookingUnit" required="N"/>
    <field name="PreallocMethod" required="N"/>
    <field name="AllocID" required="N"/>
    <group name="NoAllocs" required="N">
     <field name="AllocAccount" required="N"/>
     <field name="AllocAcctIDSource" required="N"/>
     <field name="AllocSettlCurrency" required="N"/>
     <field name="IndividualAllocID" required="N"/>
     <component name="NestedParties" required="N"/>
     <field name="AllocQty" required="N"/>
    </group>
    <field name="QtyType" required="N"/>
    <component name="OrderQtyData" required="Y"/>
    <component name="CommissionData" required="N"/>
    <field name="OrderCapacity" required="N"/>
    <field name="OrderRestrictions" required="N"/>
    <field name="CustOrderCapacity" required="N"/>
    <field name="ForexReq" required="N"/>
    <field name="SettlCurrency" required="N"/>
    <field name="BookingType" required="N"/>
    <field name="Text" required="N"/>
    <field name="EncodedTextLen" required="N"/>
    <field name="EncodedText" required="N"/>
    <field name="PositionEffect" required="N"/>
    <field name="CoveredOrUncovered" required="N"/>
    <field name="CashMargin" required="N"/>
    <field name="ClearingFeeIndicator" required="N"/>
    <field name="SolicitedFlag" required="N"/>
    <field name="SideComplianceID" required="N"/>
   </group>
   <component name="Instrument" required="Y"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <field name="SettlType" required="N"/>
   <field name="SettlDate" required="N"/>
   <field name="HandlInst" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="ExDestination" required="N"/>
   <group name="NoTradingSessions" required="N">
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
   </group>
   <field name="ProcessCode" required="N"/>
   <field name="PrevClosePx" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="TransactTime" required="Y"/>
   <component name="Stipulations" required="N"/>
   <field name="OrdType" required="Y"/>
   <field name="PriceType" required="N"/>
   <field name="Price" required="N"/>
   <field name="StopPx" required="N"/>
   <component name="SpreadOrBenchmarkCurveData" required="N"/>
   <component name="YieldData" required="N"/>
   <field name="Currency" required="N"/>
   <field name="ComplianceID" required="N"/>
   <field name="IOIID" required="N"/>
   <field name="QuoteID" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ExpireDate" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="GTBookingInst" required="N"/>
   <field name="MaxShow" required="N"/>
   <component name="PegInstructions" required="N"/>
   <component name="DiscretionInstructions" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="TargetStrategyParameters" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="CancellationRights" required="N"/>
   <field name="MoneyLaunderingStatus" required="N"/>
   <field name="RegistID" required="N"/>
   <field name="Designation" required="N"/>
  </message>
  <!-- From the venue. -->
  <message msgtype="8" name="ExecutionReport" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="SecondaryOrderID" required="N"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="SecondaryExecID" required="N"/>
   <field name="ClOrdID" required="N"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="ClOrdLinkID" required="N"/>
   <field name="QuoteRespID" required="N"/>
   <field name="OrdStatusReqID" required="N"/>
   <field name="MassStatusReqID" required="N"/>
   <field name="TotNumReports" required="N"/>
   <field name="LastRptRequested" required="N"/>
   <component name="Parties" required="N"/>
   <field name="TradeOriginationDate" required="N"/>
   <group name="NoContraBrokers" required="N">
    <field name="ContraBroker" required="N"/>
    <field name="ContraTrader" required="N"/>
    <field name="ContraTradeQty" required="N"/>
    <field name="ContraTradeTime" required="N"/>
    <field name="ContraLegRefID" required="N"/>
   </group>
   <field name="ListID" required="N"/>
   <field name="CrossID" required="N"/>
   <field name="OrigCrossID" required="N"/>
   <field name="CrossType" required="N"/>
   <field name="ExecID" required="Y"/>
   <field name="ExecRefID" required="N"/>
   <field name="ExecType" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="WorkingIndicator" required="N"/>
   <field name="OrdRejReason" required="N"/>
   <field name="ExecRestatementReason" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="AccountType" required="N"/>
   <field name="DayBookingInst" required="N"/>
   <field name="BookingUnit" required="N"/>
   <field name="PreallocMethod" required="N"/>
   <field name="SettlType" required="N"/>
   <field name="SettlDate" required="N"/>
   <field name="CashMargin" required="N"/>
   <field name="ClearingFeeIndicator" required="N"/>
   <component name="Instrument" required="Y"/>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <field name="Side" required="Y"/>
   <component name="Stipulations" required="N"/>
   <field name="QtyType" required="N"/>
   <component name="OrderQtyData" required="N"/>
   <field name="OrdType" required="N"/>
   <field name="PriceType" required="N"/>
   <field name="Price" required="N"/>
   <field name="StopPx" required="N"/>
   <component name="PegInstructions" required="N"/>
   <component name="DiscretionInstructions" required="N"/>
   <field name="PeggedPrice" required="N"/>
   <field name="DiscretionPrice" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="TargetStrategyParameters" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="TargetStrategyPerformance" required="N"/>
   <field name="Currency" required="N"/>
   <field name="ComplianceID" required="N"/>
   <field name="SolicitedFlag" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ExpireDate" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="OrderRestrictions" required="N"/>
   <field name="CustOrderCapacity" required="N"/>
   <field name="LastQty" required="N"/>
   <field name="UnderlyingLastQty" required="N"/>
   <field name="LastPx" required="N"/>
   <field name="UnderlyingLastPx" required="N"/>
   <field name="LastParPx" required="N"/>
   <field name="LastSpotRate" required="N"/>
   <field name="LastForwardPoints" required="N"/>
   <field name="LastMkt" required="N"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <field name="TimeBracket" required="N"/>
   <field name="LastCapacity" required="N"/>
   <field name="LeavesQty" required="Y"/>
   <field name="CumQty" required="Y"/>
   <field name="AvgPx" required="Y"/>
   <field name="DayOrderQty" required="N"/>
   <field name="DayCumQty" required="N"/>
   <field name="DayAvgPx" required="N"/>
   <field name="GTBookingInst" required="N"/>
   <field name="TradeDate" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="ReportToExch" required="N"/>
   <component name="CommissionData" required="N"/>
   <component name="SpreadOrBenchmarkCurveData" required="N"/>
   <component name="YieldData" required="N"/>
   <field name="GrossTradeAmt" required="N"/>
   <field name="NumDaysInterest" required="N"/>
   <field name="ExDate" required="N"/>
   <field name="AccruedInterestRate" required="N"/>
   <field name="AccruedInterestAmt" required="N"/>
   <field name="InterestAtMaturity" required="N"/>
   <field name="EndAccruedInterestAmt" required="N"/>
   <field name="StartCash" required="N"/>
   <field name="EndCash" required="N"/>
   <field name="TradedFlatSwitch" required="N"/>
   <field name="BasisFeatureDate" required="N"/>
   <field name="BasisFeaturePrice" required="N"/>
   <field name="Concession" required="N"/>
   <field name="TotalTakedown" required="N"/>
   <field name="NetMoney" required="N"/>
   <field name="SettlCurrAmt" required="N"/>
   <field name="SettlCurrency" required="N"/>
   <field name="SettlCurrFxRate" required="N"/>
   <field name="SettlCurrFxRateCalc" required="N"/>
   <field name="HandlInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="PositionEffect" required="N"/>
   <field name="MaxShow" required="N"/>
   <field name="BookingType" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
   <field name="SettlDate2" required="N"/>
   <field name="OrderQty2" required="N"/>
   <field name="LastForwardPoints2" required="N"/>
   <field name="MultiLegReportingType" required="N"/>
   <field name="CancellationRights" required="N"/>
   <field name="MoneyLaunderingStatus" required="N"/>
   <field name="RegistID" required="N"/>
   <field name="Designation" required="N"/>
   <field name="TransBkdTime" required="N"/>
   <field name="ExecValuationPoint" required="N"/>
   <field name="ExecPriceType" required="N"/>
   <field name="ExecPriceAdjustment" required="N"/>
   <field name="PriorityIndicator" required="N"/>
   <field name="PriceImprovement" required="N"/>
   <field name="LastLiquidityInd" required="N"/>
   <group name="NoContAmts" required="N">
    <field name="ContAmtType" required="N"/>
    <field name="ContAmtValue" required="N"/>
    <field name="ContAmtCurr" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
    <field name="LegQty" required="N"/>
    <field name="LegSwapType" required="N"/>
    <component name="LegStipulations" required="N"/>
    <field name="LegPositionEffect" required="N"/>
    <field name="LegCoveredOrUncovered" required="N"/>
    <component name="NestedParties" required="N"/>
    <field name="LegRefID" required="N"/>
    <field name="LegPrice" required="N"/>
    <field name="LegSettlType" required="N"/>
    <field name="LegSettlDate" required="N"/>
    <field name="LegLastPx" required="N"/>
   </group>
   <field name="CopyMsgIndicator" required="N"/>
   <group name="NoMiscFees" required="N">
    <field name="MiscFeeAmt" required="N"/>
    <field name="MiscFeeCurr" required="N"/>
    <field name="MiscFeeType" required="N"/>
    <field name="MiscFeeBasis" required="N"/>
   </group>
  </message>
  <message msgtype="9" name="OrderCancelReject" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="SecondaryOrderID" required="N"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="ClOrdID" required="Y"/>
   <field name="ClOrdLinkID" required="N"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="WorkingIndicator" required="N"/>
   <field name="OrigOrdModTime" required="N"/>
   <field name="ListID" required="N"/>
   <field name="Account" required="N"/>
   <field name="AcctIDSource" required="N"/>
   <field name="AccountType" required="N"/>
   <field name="TradeOriginationDate" required="N"/>
   <field name="TradeDate" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="CxlRejResponseTo" required="Y"/>
   <field name="CxlRejReason" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="r" name="OrderMassCancelReport" msgcat="app">
   <field name="ClOrdID" required="N"/>
   <field name="SecondaryClOrdID" required="N"/>
   <field name="OrderID" required="Y"/>
   <field name="SecondaryOrderID" required="N"/>
   <field name="MassCancelRequestType" required="Y"/>
   <field name="MassCancelResponse" required="Y"/>
   <field name="MassCancelRejectReason" required="N"/>
   <field name="TotalAffectedOrders" required="N"/>
   <group name="NoAffectedOrders" required="N">
    <field name="OrigClOrdID" required="N"/>
    <field name="AffectedOrderID" required="N"/>
    <field name="AffectedSecondaryOrderID" required="N"/>
   </group>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <component name="Instrument" required="N"/>
   <component name="UnderlyingInstrument" required="N"/>
   <field name="Side" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="j" name="BusinessMessageReject" msgcat="app">
   <field name="RefSeqNum" required="N"/>
   <field name="RefMsgType" required="Y"/>
   <field name="BusinessRejectRefID" required="N"/>
   <field name="BusinessRejectReason" required="Y"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="B" name="News" msgcat="app">
   <field name="OrigTime" required="N"/>
   <field name="Urgency" required="N"/>
   <field name="Headline" required="Y"/>
   <field name="EncodedHeadlineLen" required="N"/>
   <field name="EncodedHeadline" required="N"/>
   <group name="NoRoutingIDs" required="N">
    <field name="RoutingType" required="N"/>
    <field name="RoutingID" required="N"/>
   </group>
   <group name="NoRelatedSym" required="N">
    <component name="Instrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLinesOfText" required="Y">
    <field name="Text" required="Y"/>
    <field name="EncodedTextLen" required="N"/>
    <field name="EncodedText" required="N"/>
   </group>
   <field name="URLLink" required="N"/>
   <field name="RawDataLength" required="N"/>
   <field name="RawData" required="N"/>
  </message>
  <message msgtype="x" name="SecurityListRequest" msgcat="app">
   <field name="SecurityReqID" required="Y"/>
   <field name="SecurityListRequestType" required="Y"/>
   <component name="Instrument" required="N"/>
   <field name="DeliveryForm" required="N"/>
   <field name="PctAtRisk" required="N"/>
   <group name="NoInstrAttrib" required="N">
    <field name="InstrAttribType" required="N"/>
    <field name="InstrAttribValue" required="N"/>
   </group>
   <component name="FinancingDetails" required="N"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <field name="Currency" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <field name="SubscriptionRequestType" required="N"/>
  </message>
  <message msgtype="y" name="SecurityList" msgcat="app">
   <field name="SecurityReqID" required="Y"/>
   <field name="SecurityResponseID" required="Y"/>
   <field name="SecurityRequestResult" required="Y"/>
   <field name="TotNoRelatedSym" required="N"/>
   <field name="LastFragment" required="N"/>
   <group name="NoRelatedSym" required="N">
    <component name="Instrument" required="N"/>
    <field name="DeliveryForm" required="N"/>
    <field name="PctAtRisk" required="N"/>
    <group name="NoInstrAttrib" required="N">
     <field name="InstrAttribType" required="N"/>
     <field name="InstrAttribValue" required="N"/>
    </group>
    <component name="FinancingDetails" required="N"/>
    <group name="NoUnderlyings" required="N">
     <component name="UnderlyingInstrument" required="N"/>
    </group>
    <field name="Currency" required="N"/>
    <component name="Stipulations" required="N"/>
    <group name="NoLegs" required="N">
     <component name="InstrumentLeg" required="N"/>
     <field name="LegSwapType" required="N"/>
     <field name="LegSettlType" required="N"/>
     <component name="LegStipulations" required="N"/>
     <field name="LegBenchmarkCurveCurrency" required="N"/>
     <field name="LegBenchmarkCurveName" required="N"/>
     <field name="LegBenchmarkCurvePoint" required="N"/>
     <field name="LegBenchmarkPrice" required="N"/>
     <field name="LegBenchmarkPriceType" required="N"/>
    </group>
    <component name="SpreadOrBenchmarkCurveData" required="N"/>
    <component name="YieldData" required="N"/>
    <field name="RoundLot" required="N"/>
    <field name="MinTradeVol" required="N"/>
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
    <field name="ExpirationCycle" required="N"/>
    <field name="Text" required="N"/>
    <field name="EncodedTextLen" required="N"/>
    <field name="EncodedText" required="N"/>
   </group>
  </message>
  <message msgtype="e" name="SecurityStatusRequest" msgcat="app">
   <field name="SecurityStatusReqID" required="Y"/>
   <component name="Instrument" required="Y"/>
   <field name="DeliveryForm" required="N"/>
   <field name="PctAtRisk" required="N"/>
   <group name="NoInstrAttrib" required="N">
    <field name="InstrAttribType" required="N"/>
    <field name="InstrAttribValue" required="N"/>
   </group>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <field name="Currency" required="N"/>
   <field name="SubscriptionRequestType" required="Y"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
  </message>
  <message msgtype="f" name="SecurityStatus" msgcat="app">
   <field name="SecurityStatusReqID" required="N"/>
   <component name="Instrument" required="Y"/>
   <field name="DeliveryForm" required="N"/>
   <field name="PctAtRisk" required="N"/>
   <group name="NoInstrAttrib" required="N">
    <field name="InstrAttribType" required="N"/>
    <field name="InstrAttribValue" required="N"/>
   </group>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <field name="Currency" required="N"/>
   <field name="TradingSessionID" required="N"/>
   <field name="TradingSessionSubID" required="N"/>
   <field name="UnsolicitedIndicator" required="N"/>
   <field name="SecurityTradingStatus" required="N"/>
   <field name="FinancialStatus" required="N"/>
   <field name="CorporateAction" required="N"/>
   <field name="HaltReasonChar" required="N"/>
   <field name="InViewOfCommon" required="N"/>
   <field name="DueToRelated" required="N"/>
   <field name="BuyVolume" required="N"/>
   <field name="SellVolume" required="N"/>
   <field name="HighPx" required="N"/>
   <field name="LowPx" required="N"/>
   <field name="LastPx" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="Adjustment" required="N"/>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
  <message msgtype="V" name="MarketDataRequest" msgcat="app">
   <field name="MDReqID" required="Y"/>
   <field name="SubscriptionRequestType" required="Y"/>
   <field name="MarketDepth" required="Y"/>
   <field name="MDUpdateType" required="N"/>
   <field name="AggregatedBook" required="N"/>
   <field name="OpenCloseSettlFlag" required="N"/>
   <field name="Scope" required="N"/>
   <field name="MDImplicitDelete" required="N"/>
   <group name="NoMDEntryTypes" required="Y">
    <field name="MDEntryType" required="Y"/>
   </group>
   <group name="NoRelatedSym" required="Y">
    <component name="Instrument" required="Y"/>
    <group name="NoUnderlyings" required="N">
     <component name="UnderlyingInstrument" required="N"/>
    </group>
    <group name="NoLegs" required="N">
     <component name="InstrumentLeg" required="N"/>
    </group>
    <group name="NoTradingSessions" required="N">
     <field name="TradingSessionID" required="N"/>
     <field name="TradingSessionSubID" required="N"/>
    </group>
    <field name="ApplQueueAction" required="N"/>
    <field name="ApplQueueMax" required="N"/>
   </group>
  </message>
  <message msgtype="W" name="MarketDataSnapshotFullRefresh" msgcat="app">
   <field name="MDReqID" required="N"/>
   <component name="Instrument" required="Y"/>
   <group name="NoUnderlyings" required="N">
    <component name="UnderlyingInstrument" required="N"/>
   </group>
   <group name="NoLegs" required="N">
    <component name="InstrumentLeg" required="N"/>
   </group>
   <field name="FinancialStatus" required="N"/>
   <field name="CorporateAction" required="N"/>
   <field name="NetChgPrevDay" required="N"/>
   <group name="NoMDEntries" required="Y">
    <field name="MDEntryType" required="Y"/>
    <field name="MDEntryPx" required="N"/>
    <field name="Currency" required="N"/>
    <field name="MDEntrySize" required="N"/>
    <field name="MDEntryDate" required="N"/>
    <field name="MDEntryTime" required="N"/>
    <field name="TickDirection" required="N"/>
    <field name="MDMkt" required="N"/>
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
    <field name="QuoteCondition" required="N"/>
    <field name="TradeCondition" required="N"/>
    <field name="MDEntryOriginator" required="N"/>
    <field name="LocationID" required="N"/>
    <field name="DeskID" required="N"/>
    <field name="OpenCloseSettlFlag" required="N"/>
    <field name="TimeInForce" required="N"/>
    <field name="ExpireDate" required="N"/>
    <field name="ExpireTime" required="N"/>
    <field name="MinQty" required="N"/>
    <field name="ExecInst" required="N"/>
    <field name="SellerDays" required="N"/>
    <field name="OrderID" required="N"/>
    <field name="QuoteEntryID" required="N"/>
    <field name="MDEntryBuyer" required="N"/>
    <field name="MDEntrySeller" required="N"/>
    <field name="NumberOfOrders" required="N"/>
    <field name="MDEntryPositionNo" required="N"/>
    <field name="Scope" required="N"/>
    <field name="PriceDelta" required="N"/>
    <field name="Text" required="N"/>
    <field name="EncodedTextLen" required="N"/>
    <field name="EncodedText" required="N"/>
    <component name="PriceBand" required="N"/>
   </group>
   <field name="ApplQueueDepth" required="N"/>
   <field name="ApplQueueResolution" required="N"/>
  </message>
  <message msgtype="X" name="MarketDataIncrementalRefresh" msgcat="app">
   <field name="MDReqID" required="N"/>
   <group name="NoMDEntries" required="Y">
    <field name="MDUpdateAction" required="Y"/>
    <field name="DeleteReason" required="N"/>
    <field name="MDEntryType" required="N"/>
    <field name="MDEntryID" required="N"/>
    <field name="MDEntryRefID" required="N"/>
    <component name="Instrument" required="N"/>
    <group name="NoUnderlyings" required="N">
     <component name="UnderlyingInstrument" required="N"/>
    </group>
    <group name="NoLegs" required="N">
     <component name="InstrumentLeg" required="N"/>
    </group>
    <field name="FinancialStatus" required="N"/>
    <field name="CorporateAction" required="N"/>
    <field name="MDEntryPx" required="N"/>
    <field name="Currency" required="N"/>
    <field name="MDEntrySize" required="N"/>
    <field name="MDEntryDate" required="N"/>
    <field name="MDEntryTime" required="N"/>
    <field name="TickDirection" required="N"/>
    <field name="MDMkt" required="N"/>
    <field name="TradingSessionID" required="N"/>
    <field name="TradingSessionSubID" required="N"/>
    <field name="QuoteCondition" required="N"/>
    <field name="TradeCondition" required="N"/>
    <field name="MDEntryOriginator" required="N"/>
    <field name="LocationID" required="N"/>
    <field name="DeskID" required="N"/>
    <field name="OpenCloseSettlFlag" required="N"/>
    <field name="TimeInForce" required="N"/>
    <field name="ExpireDate" required="N"/>
    <field name="ExpireTime" required="N"/>
    <field name="MinQty" required="N"/>
    <field name="ExecInst" required="N"/>
    <field name="SellerDays" required="N"/>
    <field name="OrderID" required="N"/>
    <field name="QuoteEntryID" required="N"/>
    <field name="MDEntryBuyer" required="N"/>
    <field name="MDEntrySeller" required="N"/>
    <field name="NumberOfOrders" required="N"/>
    <field name="MDEntryPositionNo" required="N"/>
    <field name="Scope" required="N"/>
    <field name="PriceDelta" required="N"/>
    <field name="NetChgPrevDay" required="N"/>
    <field name="Text" required="N"/>
    <field name="EncodedTextLen" required="N"/>
    <field name="EncodedText" required="N"/>
    <component name="PriceBand" required="N"/>
   </group>
   <field name="ApplQueueDepth" required="N"/>
   <field name="ApplQueueResolution" required="N"/>
  </message>
  <message msgtype="Y" name="MarketDataRequestReject" msgcat="app">
   <field name="MDReqID" required="Y"/>
   <field name="MDReqRejReason" required="N"/>
   <group name="NoAltMDSource" required="N">
    <field name="AltMDSourceID" required="N"/>
   </group>
   <field name="Text" required="N"/>
   <field name="EncodedTextLen" required="N"/>
   <field name="EncodedText" required="N"/>
  </message>
 </messages>
 <components>
  <component name="Parties">
   <group name="NoPartyIDs" required="N">
    <field name="PartyID" required="N"/>
    <field name="PartyIDSource" required="N"/>
    <field name="PartyRole" required="N"/>
    <group name="NoPartySubIDs" required="N">
     <field name="PartySubID" required="N"/>
     <field name="PartySubIDType" required="N"/>
    </group>
   </group>
  </component>
  <component name="NestedParties">
   <group name="NoNestedPartyIDs" required="N">
    <field name="NestedPartyID" required="N"/>
    <field name="NestedPartyIDSource" required="N"/>
    <field name="NestedPartyRole" required="N"/>
    <group name="NoNestedPartySubIDs" required="N">
     <field name="NestedPartySubID" required="N"/>
     <field name="NestedPartySubIDType" required="N"/>
    </group>
   </group>
  </component>
  <component name="Instrument">
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="SecurityID" required="N"/>
   <field name="SecurityIDSource" required="N"/>
   <group name="NoSecurityAltID" required="N">
    <field name="SecurityAltID" required="N"/>
    <field name="SecurityAltIDSource" required="N"/>
   </group>
   <field name="Product" required="N"/>
   <field name="CFICode" required="N"/>
   <field name="SecurityType" required="N"/>
   <field name="SecuritySubType" required="N"/>
   <field name="MaturityMonthYear" required="N"/>
   <field name="MaturityDate" required="N"/>
   <field name="CouponPaymentDate" required="N"/>
   <field name="IssueDate" required="N"/>
   <field name="RepoCollateralSecurityType" required="N"/>
   <field name="RepurchaseTerm" required="N"/>
   <field name="RepurchaseRate" required="N"/>
   <field name="Factor" required="N"/>
   <field name="CreditRating" required="N"/>
   <field name="InstrRegistry" required="N"/>
   <field name="CountryOfIssue" required="N"/>
   <field name="StateOrProvinceOfIssue" required="N"/>
   <field name="LocaleOfIssue" required="N"/>
   <field name="RedemptionDate" required="N"/>
   <field name="StrikePrice" required="N"/>
   <field name="StrikeCurrency" required="N"/>
   <field name="OptAttribute" required="N"/>
   <field name="ContractMultiplier" required="N"/>
   <field name="CouponRate" required="N"/>
   <field name="SecurityExchange" required="N"/>
   <field name="Issuer" required="N"/>
   <field name="EncodedIssuerLen" required="N"/>
   <field name="EncodedIssuer" required="N"/>
   <field name="SecurityDesc" required="N"/>
   <field name="EncodedSecurityDescLen" required="N"/>
   <field name="EncodedSecurityDesc" required="N"/>
   <field name="Pool" required="N"/>
   <field name="ContractSettlMonth" required="N"/>
   <field name="CPProgram" required="N"/>
   <field name="CPRegType" required="N"/>
   <group name="NoEvents" required="N">
    <field name="EventType" required="N"/>
    <field name="EventDate" required="N"/>
    <field name="EventPx" required="N"/>
    <field name="EventText" required="N"/>
   </group>
   <field name="DatedDate" required="N"/>
   <field name="InterestAccrualDate" required="N"/>
  </component>
  <component name="FinancingDetails">
   <field name="AgreementDesc" required="N"/>
   <field name="AgreementID" required="N"/>
   <field name="AgreementDate" required="N"/>
   <field name="AgreementCurrency" required="N"/>
   <field name="TerminationType" required="N"/>
   <field name="StartDate" required="N"/>
   <field name="EndDate" required="N"/>
   <field name="DeliveryType" required="N"/>
   <field name="MarginRatio" required="N"/>
  </component>
  <component name="UnderlyingInstrument">
   <field name="UnderlyingSymbol" required="N"/>
   <field name="UnderlyingSymbolSfx" required="N"/>
   <field name="UnderlyingSecurityID" required="N"/>
   <field name="UnderlyingSecurityIDSource" required="N"/>
   <group name="NoUnderlyingSecurityAltID" required="N">
    <field name="UnderlyingSecurityAltID" required="N"/>
    <field name="UnderlyingSecurityAltIDSource" required="N"/>
   </group>
   <field name="UnderlyingProduct" required="N"/>
   <field name="UnderlyingCFICode" required="N"/>
   <field name="UnderlyingSecurityType" required="N"/>
   <field name="UnderlyingSecuritySubType" required="N"/>
   <field name="UnderlyingMaturityMonthYear" required="N"/>
   <field name="UnderlyingMaturityDate" required="N"/>
   <field name="UnderlyingCouponPaymentDate" required="N"/>
   <field name="UnderlyingIssueDate" required="N"/>
   <field name="UnderlyingRepoCollateralSecurityType" required="N"/>
   <field name="UnderlyingRepurchaseTerm" required="N"/>
   <field name="UnderlyingRepurchaseRate" required="N"/>
   <field name="UnderlyingFactor" required="N"/>
   <field name="UnderlyingCreditRating" required="N"/>
   <field name="UnderlyingInstrRegistry" required="N"/>
   <field name="UnderlyingCountryOfIssue" required="N"/>
   <field name="UnderlyingStateOrProvinceOfIssue" required="N"/>
   <field name="UnderlyingLocaleOfIssue" required="N"/>
   <field name="UnderlyingRedemptionDate" required="N"/>
   <field name="UnderlyingStrikePrice" required="N"/>
   <field name="UnderlyingStrikeCurrency" required="N"/>
   <field name="UnderlyingOptAttribute" required="N"/>
   <field name="UnderlyingContractMultiplier" required="N"/>
   <field name="UnderlyingCouponRate" required="N"/>
   <field name="UnderlyingSecurityExchange" required="N"/>
   <field name="UnderlyingIssuer" required="N"/>
   <field name="EncodedUnderlyingIssuerLen" required="N"/>
   <field name="EncodedUnderlyingIssuer" required="N"/>
   <field name="UnderlyingSecurityDesc" required="N"/>
   <field name="EncodedUnderlyingSecurityDescLen" required="N"/>
   <field name="EncodedUnderlyingSecurityDesc" required="N"/>
   <field name="UnderlyingCPProgram" required="N"/>
   <field name="UnderlyingCPRegType" required="N"/>
   <field name="UnderlyingCurrency" required="N"/>
   <field name="UnderlyingQty" required="N"/>
   <field name="UnderlyingPx" required="N"/>
   <field name="UnderlyingDirtyPrice" required="N"/>
   <field name="UnderlyingEndPrice" required="N"/>
   <field name="UnderlyingStartValue" required="N"/>
   <field name="UnderlyingCurrentValue" required="N"/>
   <field name="UnderlyingEndValue" required="N"/>
   <component name="UnderlyingStipulations" required="N"/>
  </component>
  <component name="Stipulations">
   <group name="NoStipulations" required="N">
    <field name="StipulationType" required="N"/>
    <field name="StipulationValue" required="N"/>
   </group>
  </component>
  <component name="OrderQtyData">
   <field name="OrderQty" required="N"/>
   <field name="CashOrderQty" required="N"/>
   <field name="OrderPercent" required="N"/>
   <field name="RoundingDirection" required="N"/>
   <field name="RoundingModulus" required="N"/>
  </component>
  <component name="SpreadOrBenchmarkCurveData">
   <field name="Spread" required="N"/>
   <field name="BenchmarkCurveCurrency" required="N"/>
   <field name="BenchmarkCurveName" required="N"/>
   <field name="BenchmarkCurvePoint" required="N"/>
   <field name="BenchmarkPrice" required="N"/>
   <field name="BenchmarkPriceType" required="N"/>
   <field name="BenchmarkSecurityID" required="N"/>
   <field name="BenchmarkSecurityIDSource" required="N"/>
  </component>
  <component name="YieldData">
   <field name="YieldType" required="N"/>
   <field name="Yield" required="N"/>
   <field name="YieldCalcDate" required="N"/>
   <field name="YieldRedemptionDate" required="N"/>
   <field name="YieldRedemptionPrice" required="N"/>
   <field name="YieldRedemptionPriceType" required="N"/>
  </component>
  <component name="CommissionData">
   <field name="Commission" required="N"/>
   <field name="CommType" required="N"/>
   <field name="CommCurrency" required="N"/>
   <field name="FundRenewWaiv" required="N"/>
  </component>
  <component name="PegInstructions">
   <field name="PegOffsetValue" required="N"/>
   <field name="PegMoveType" required="N"/>
   <field name="PegOffsetType" required="N"/>
   <field name="PegLimitType" required="N"/>
   <field name="PegRoundDirection" required="N"/>
   <field name="PegScope" required="N"/>
  </component>
  <component name="DiscretionInstructions">
   <field name="DiscretionInst" required="N"/>
   <field name="DiscretionOffsetValue" required="N"/>
   <field name="DiscretionMoveType" required="N"/>
   <field name="DiscretionOffsetType" required="N"/>
   <field name="DiscretionLimitType" required="N"/>
   <field name="DiscretionRoundDirection" required="N"/>
   <field name="DiscretionScope" required="N"/>
  </component>
  <component name="InstrumentLeg">
   <field name="LegSymbol" required="N"/>
   <field name="LegSymbolSfx" required="N"/>
   <field name="LegSecurityID" required="N"/>
   <field name="LegSecurityIDSource" required="N"/>
   <group name="NoLegSecurityAltID" required="N">
    <field name="LegSecurityAltID" required="N"/>
    <field name="LegSecurityAltIDSource" required="N"/>
   </group>
   <field name="LegProduct" required="N"/>
   <field name="LegCFICode" required="N"/>
   <field name="LegSecurityType" required="N"/>
   <field name="LegSecuritySubType" required="N"/>
   <field name="LegMaturityMonthYear" required="N"/>
   <field name="LegMaturityDate" required="N"/>
   <field name="LegCouponPaymentDate" required="N"/>
   <field name="LegIssueDate" required="N"/>
   <field name="LegRepoCollateralSecurityType" required="N"/>
   <field name="LegRepurchaseTerm" required="N"/>
   <field name="LegRepurchaseRate" required="N"/>
   <field name="LegFactor" required="N"/>
   <field name="LegCreditRating" required="N"/>
   <field name="LegInstrRegistry" required="N"/>
   <field name="LegCountryOfIssue" required="N"/>
   <field name="LegStateOrProvinceOfIssue" required="N"/>
   <field name="LegLocaleOfIssue" required="N"/>
   <field name="LegRedemptionDate" required="N"/>
   <field name="LegStrikePrice" required="N"/>
   <field name="LegStrikeCurrency" required="N"/>
   <field name="LegOptAttribute" required="N"/>
   <field name="LegContractMultiplier" required="N"/>
   <field name="LegCouponRate" required="N"/>
   <field name="LegSecurityExchange" required="N"/>
   <field name="LegIssuer" required="N"/>
   <field name="EncodedLegIssuerLen" required="N"/>
   <field name="EncodedLegIssuer" required="N"/>
   <field name="LegSecurityDesc" required="N"/>
   <field name="EncodedLegSecurityDescLen" required="N"/>
   <field name="EncodedLegSecurityDesc" required="N"/>
   <field name="LegRatioQty" required="N"/>
   <field name="LegSide" required="N"/>
   <field name="LegCurrency" required="N"/>
   <field name="LegPool" required="N"/>
   <field name="LegDatedDate" required="N"/>
   <field name="LegContractSettlMonth" required="N"/>
   <field name="LegInterestAccrualDate" required="N"/>
  </component>
  <component name="LegStipulations">
   <group name="NoLegStipulations" required="N">
    <field name="LegStipulationType" required="N"/>
    <field name="LegStipulationValue" required="N"/>
   </group>
  </component>
  <component name="UnderlyingStipulations">
   <group name="NoUnderlyingStips" required="N">
    <field name="UnderlyingStipType" required="N"/>
    <field name="UnderlyingStipValue" required="N"/>
   </group>
  </component>
  <component name="PriceBand">
   <field name="PriceBandType" required="N"/>
   <field name="LowLimitPrice" required="N"/>
   <field name="HighLimitPrice" required="N"/>
  </component>
 </components>
 <fields>
  <field number="1" name="Account" type="STRING"/>
  <field number="6" name="AvgPx" type="PRICE"/>
  <field number="7" name="BeginSeqNo" type="SEQNUM"/>
  <field number="8" name="BeginString" type="STRING"/>
  <field number="9" name="BodyLength" type="LENGTH"/>
  <field number="10" name="CheckSum" type="STRING"/>
  <field number="11" name="ClOrdID" type="STRING"/>
  <field number="12" name="Commission" type="AMT"/>
  <field number="13" name="CommType" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
  </field>
  <field number="14" name="CumQty" type="QTY"/>
  <field number="15" name="Currency" type="CURRENCY"/>
  <field number="16" name="EndSeqNo" type="SEQNUM"/>
  <field number="17" name="ExecID" type="STRING"/>
  <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/><value enum="B"/>
   <value enum="C"/><value enum="D"/><value enum="E"/><value enum="F"/><value enum="G"/><value enum="H"/>
   <value enum="I"/><value enum="J"/><value enum="K"/><value enum="L"/><value enum="M"/><value enum="N"/>
   <value enum="O"/><value enum="P"/><value enum="Q"/><value enum="R"/><value enum="S"/><value enum="U"/>
   <value enum="V"/><value enum="W"/><value enum="X"/><value enum="Y"/><value enum="Z"/><value enum="a"/>
   <value enum="b"/><value enum="c"/><value enum="d"/><value enum="e"/>
  </field>
  <field number="19" name="ExecRefID" type="STRING"/>
  <field number="21" name="HandlInst" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="22" name="SecurityIDSource" type="STRING">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/><value enum="B"/><value enum="C"/>
   <value enum="D"/><value enum="E"/><value enum="F"/><value enum="G"/><value enum="H"/><value enum="I"/>
   <value enum="J"/>
  </field>
  <field number="23" name="IOIID" type="STRING"/>
  <field number="29" name="LastCapacity" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="30" name="LastMkt" type="EXCHANGE"/>
  <field number="31" name="LastPx" type="PRICE"/>
  <field number="32" name="LastQty" type="QTY"/>
  <field number="33" name="NoLinesOfText" type="NUMINGROUP"/>
  <field number="34" name="MsgSeqNum" type="SEQNUM"/>
  <field number="35" name="MsgType" type="STRING">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/><value enum="B"/>
   <value enum="C"/><value enum="D"/><value enum="E"/><value enum="F"/><value enum="G"/><value enum="H"/>
   <value enum="J"/><value enum="K"/><value enum="L"/><value enum="M"/><value enum="N"/><value enum="P"/>
   <value enum="Q"/><value enum="R"/><value enum="S"/><value enum="T"/><value enum="V"/><value enum="W"/>
   <value enum="X"/><value enum="Y"/><value enum="Z"/><value enum="a"/><value enum="b"/><value enum="c"/>
   <value enum="d"/><value enum="e"/><value enum="f"/><value enum="g"/><value enum="h"/><value enum="i"/>
   <value enum="j"/><value enum="k"/><value enum="l"/><value enum="m"/><value enum="n"/><value enum="o"/>
   <value enum="p"/><value enum="q"/><value enum="r"/><value enum="s"/><value enum="t"/><value enum="u"/>
   <value enum="v"/><value enum="w"/><value enum="x"/><value enum="y"/><value enum="z"/><value enum="AA"/>
   <value enum="AB"/><value enum="AC"/><value enum="AD"/><value enum="AE"/><value enum="AF"/><value enum="AG"/>
   <value enum="AH"/><value enum="AI"/><value enum="AJ"/><value enum="AK"/><value enum="AL"/><value enum="AM"/>
   <value enum="AN"/><value enum="AO"/><value enum="AP"/><value enum="AQ"/><value enum="AR"/><value enum="AS"/>
   <value enum="AT"/><value enum="AU"/><value enum="AV"/><value enum="AW"/><value enum="AX"/><value enum="AY"/>
   <value enum="AZ"/><value enum="BA"/><value enum="BB"/><value enum="BC"/><value enum="BD"/><value enum="BE"/>
   <value enum="BF"/><value enum="BG"/><value enum="BH"/>
  </field>
  <field number="36" name="NewSeqNo" type="SEQNUM"/>
  <field number="37" name="OrderID" type="STRING"/>
  <field number="38" name="OrderQty" type="QTY"/>
  <field number="39" name="OrdStatus" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="PARTLY_FILLED"/>
   <value enum="2" description="FILLED"/>
   <value enum="4" description="CANCELLED"/>
   <value enum="8" description="REJECTED"/>
   <value enum="C" description="EXPIRED"/>
   <value enum="3"/><value enum="6"/><value enum="7"/><value enum="9"/><value enum="A"/><value enum="B"/>
   <value enum="D"/><value enum="E"/>
  </field>
  <field number="40" name="OrdType" type="CHAR">
   <value enum="1" description="MARKET"/>
   <value enum="2" description="LIMIT"/>
   <value enum="3" description="STOP"/>
   <value enum="4" description="STOP_LIMIT"/>
   <value enum="K" description="MARKET_THEN_LIMIT"/>
   <value enum="5"/><value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/>
   <value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/><value enum="F"/><value enum="G"/>
   <value enum="H"/><value enum="I"/><value enum="J"/><value enum="L"/><value enum="M"/><value enum="P"/>
  </field>
  <field number="41" name="OrigClOrdID" type="STRING"/>
  <field number="42" name="OrigTime" type="UTCTIMESTAMP"/>
  <field number="43" name="PossDupFlag" type="BOOLEAN"/>
  <field number="44" name="Price" type="PRICE"/>
  <field number="45" name="RefSeqNum" type="SEQNUM"/>
  <field number="48" name="SecurityID" type="STRING"/>
  <field number="49" name="SenderCompID" type="STRING"/>
  <field number="50" name="SenderSubID" type="STRING"/>
  <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
  <field number="54" name="Side" type="CHAR">
   <value enum="1" description="BUY"/>
   <value enum="2" description="SELL"/>
   <value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/><value enum="7"/><value enum="8"/>
   <value enum="9"/><value enum="A"/><value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/>
   <value enum="F"/><value enum="G"/>
  </field>
  <field number="55" name="Symbol" type="STRING"/>
  <field number="56" name="TargetCompID" type="STRING"/>
  <field number="57" name="TargetSubID" type="STRING"/>
  <field number="58" name="Text" type="STRING"/>
  <field number="59" name="TimeInForce" type="CHAR">
   <value enum="0" description="DAY"/>
   <value enum="1" description="GOOD_TILL_CANCEL"/>
   <value enum="2" description="AT_THE_OPENING"/>
   <value enum="3" description="IMMEDIATE_OR_CANCEL"/>
   <value enum="4" description="FILL_OR_KILL"/>
   <value enum="6" description="GOOD_TILL_DATE"/>
   <value enum="7" description="AT_THE_CLOSE"/>
   <value enum="5"/>
  </field>
  <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
  <field number="61" name="Urgency" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="63" name="SettlType" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/>
  </field>
  <field number="64" name="SettlDate" type="LOCALMKTDATE"/>
  <field number="65" name="SymbolSfx" type="STRING">
   <value enum="CD"/><value enum="WI"/>
  </field>
  <field number="66" name="ListID" type="STRING"/>
  <field number="70" name="AllocID" type="STRING"/>
  <field number="75" name="TradeDate" type="LOCALMKTDATE"/>
  <field number="77" name="PositionEffect" type="CHAR">
   <value enum="C"/><value enum="F"/><value enum="O"/><value enum="R"/>
  </field>
  <field number="78" name="NoAllocs" type="NUMINGROUP"/>
  <field number="79" name="AllocAccount" type="STRING"/>
  <field number="80" name="AllocQty" type="QTY"/>
  <field number="81" name="ProcessCode" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/>
  </field>
  <field number="89" name="Signature" type="DATA"/>
  <field number="90" name="SecureDataLen" type="LENGTH"/>
  <field number="91" name="SecureData" type="DATA"/>
  <field number="93" name="SignatureLength" type="LENGTH"/>
  <field number="95" name="RawDataLength" type="LENGTH"/>
  <field number="96" name="RawData" type="DATA"/>
  <field number="97" name="PossResend" type="BOOLEAN"/>
  <field number="98" name="EncryptMethod" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/>
  </field>
  <field number="99" name="StopPx" type="PRICE"/>
  <field number="100" name="ExDestination" type="EXCHANGE"/>
  <field number="102" name="CxlRejReason" type="INT">
   <value enum="0" description="TOO_LATE"/>
   <value enum="1" description="UNKNOWN_ORDER"/>
   <value enum="2" description="VENUE_OPTION"/>
   <value enum="6" description="DUPLICATE"/>
   <value enum="99" description="OTHER"/>
   <value enum="3"/><value enum="4"/><value enum="5"/>
  </field>
  <field number="103" name="OrdRejReason" type="INT">
   <value enum="0" description="VENUE_OPTION"/>
   <value enum="1" description="UNKNOWN_SYMBOL"/>
   <value enum="2" description="CLOSED"/>
   <value enum="3" description="OVER_LIMIT"/>
   <value enum="4" description="TOO_LATE"/>
   <value enum="5" description="UNKNOWN_ORDER"/>
   <value enum="6" description="DUPLICATE"/>
   <value enum="11" description="UNSUPPORTED"/>
   <value enum="13" description="BAD_QUANTITY"/>
   <value enum="99" description="OTHER"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="12"/><value enum="14"/>
   <value enum="15"/>
  </field>
  <field number="106" name="Issuer" type="STRING"/>
  <field number="107" name="SecurityDesc" type="STRING"/>
  <field number="108" name="HeartBtInt" type="INT"/>
  <field number="110" name="MinQty" type="QTY"/>
  <field number="111" name="MaxFloor" type="QTY"/>
  <field number="112" name="TestReqID" type="STRING"/>
  <field number="113" name="ReportToExch" type="BOOLEAN"/>
  <field number="114" name="LocateReqd" type="BOOLEAN"/>
  <field number="115" name="OnBehalfOfCompID" type="STRING"/>
  <field number="116" name="OnBehalfOfSubID" type="STRING"/>
  <field number="117" name="QuoteID" type="STRING"/>
  <field number="118" name="NetMoney" type="AMT"/>
  <field number="119" name="SettlCurrAmt" type="AMT"/>
  <field number="120" name="SettlCurrency" type="CURRENCY"/>
  <field number="121" name="ForexReq" type="BOOLEAN"/>
  <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
  <field number="123" name="GapFillFlag" type="BOOLEAN"/>
  <field number="126" name="ExpireTime" type="UTCTIMESTAMP"/>
  <field number="128" name="DeliverToCompID" type="STRING"/>
  <field number="129" name="DeliverToSubID" type="STRING"/>
  <field number="136" name="NoMiscFees" type="NUMINGROUP"/>
  <field number="137" name="MiscFeeAmt" type="AMT"/>
  <field number="138" name="MiscFeeCurr" type="CURRENCY"/>
  <field number="139" name="MiscFeeType" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/><value enum="12"/>
  </field>
  <field number="140" name="PrevClosePx" type="PRICE"/>
  <field number="141" name="ResetSeqNumFlag" type="BOOLEAN"/>
  <field number="142" name="SenderLocationID" type="STRING"/>
  <field number="143" name="TargetLocationID" type="STRING"/>
  <field number="144" name="OnBehalfOfLocationID" type="STRING"/>
  <field number="145" name="DeliverToLocationID" type="STRING"/>
  <field number="146" name="NoRelatedSym" type="NUMINGROUP"/>
  <field number="148" name="Headline" type="STRING"/>
  <field number="149" name="URLLink" type="STRING"/>
  <field number="150" name="ExecType" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="4" description="CANCELLED"/>
   <value enum="5" description="REPLACED"/>
   <value enum="8" description="REJECTED"/>
   <value enum="C" description="EXPIRED"/>
   <value enum="F" description="TRADE"/>
   <value enum="D" description="RESTATED"/>
   <value enum="H" description="TRADE_BUSTED"/>
   <value enum="I" description="ORDER_STATUS"/>
   <value enum="3"/><value enum="6"/><value enum="7"/><value enum="9"/><value enum="A"/><value enum="B"/>
   <value enum="E"/><value enum="G"/>
  </field>
  <field number="151" name="LeavesQty" type="QTY"/>
  <field number="152" name="CashOrderQty" type="QTY"/>
  <field number="155" name="SettlCurrFxRate" type="FLOAT"/>
  <field number="156" name="SettlCurrFxRateCalc" type="CHAR">
   <value enum="D"/><value enum="M"/>
  </field>
  <field number="157" name="NumDaysInterest" type="INT"/>
  <field number="158" name="AccruedInterestRate" type="PERCENTAGE"/>
  <field number="159" name="AccruedInterestAmt" type="AMT"/>
  <field number="167" name="SecurityType" type="STRING">
   <value enum="AN"/><value enum="BA"/><value enum="BN"/><value enum="CB"/><value enum="CD"/><value enum="CL"/>
   <value enum="CP"/><value enum="CS"/><value enum="DN"/><value enum="GO"/><value enum="MF"/><value enum="MT"/>
   <value enum="PN"/><value enum="PS"/><value enum="TD"/><value enum="ABS"/><value enum="BOX"/><value enum="CMO"/>
   <value enum="CPP"/><value enum="FAC"/><value enum="FOR"/><value enum="FUT"/><value enum="IET"/><value enum="LQN"/>
   <value enum="MBS"/><value enum="MIO"/><value enum="MPO"/><value enum="MPP"/><value enum="MPT"/><value enum="MTN"/>
   <value enum="OPT"/><value enum="PEF"/><value enum="RAN"/><value enum="REV"/><value enum="STN"/><value enum="TAN"/>
   <value enum="TBA"/><value enum="UST"/><value enum="WAR"/><value enum="WLD"/><value enum="XCN"/><value enum="YCD"/>
   <value enum="CMBS"/><value enum="COFO"/><value enum="COFP"/><value enum="CORP"/><value enum="DINP"/><value enum="DUAL"/>
   <value enum="EUCD"/><value enum="EUCP"/><value enum="FADN"/><value enum="LOFC"/><value enum="MLEG"/><value enum="NONE"/>
   <value enum="PZFJ"/><value enum="REPO"/><value enum="RVLV"/><value enum="TAXA"/><value enum="TCAL"/><value enum="TECP"/>
   <value enum="TERM"/><value enum="TINT"/><value enum="TIPS"/><value enum="TPRN"/><value enum="TRAN"/><value enum="USTB"/>
   <value enum="VRDN"/><value enum="YANK"/><value enum="BRADY"/><value enum="EUSOV"/><value enum="ONITE"/><value enum="PFAND"/>
   <value enum="SPCLA"/><value enum="SPCLO"/><value enum="SPCLT"/><value enum="SUPRA"/><value enum="SWING"/><value enum="TBILL"/>
   <value enum="TBOND"/><value enum="TNOTE"/><value enum="BRIDGE"/><value enum="EUCORP"/><value enum="STRUCT"/><value enum="XLINKD"/>
   <value enum="AMENDED"/><value enum="BUYSELL"/><value enum="DEFLTED"/><value enum="EUSUPRA"/><value enum="FORWARD"/><value enum="MATURED"/>
   <value enum="REPLACD"/><value enum="RETIRED"/><value enum="RVLVTRM"/><value enum="SECLOAN"/><value enum="WITHDRN"/><value enum="SECPLEDGE"/>
  </field>
  <field number="168" name="EffectiveTime" type="UTCTIMESTAMP"/>
  <field number="192" name="OrderQty2" type="QTY"/>
  <field number="193" name="SettlDate2" type="LOCALMKTDATE"/>
  <field number="194" name="LastSpotRate" type="PRICE"/>
  <field number="195" name="LastForwardPoints" type="PRICEOFFSET"/>
  <field number="198" name="SecondaryOrderID" type="STRING"/>
  <field number="200" name="MaturityMonthYear" type="MONTHYEAR"/>
  <field number="202" name="StrikePrice" type="PRICE"/>
  <field number="203" name="CoveredOrUncovered" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="206" name="OptAttribute" type="CHAR"/>
  <field number="207" name="SecurityExchange" type="EXCHANGE"/>
  <field number="210" name="MaxShow" type="QTY"/>
  <field number="211" name="PegOffsetValue" type="FLOAT"/>
  <field number="212" name="XmlDataLen" type="LENGTH"/>
  <field number="213" name="XmlData" type="DATA"/>
  <field number="215" name="NoRoutingIDs" type="NUMINGROUP"/>
  <field number="216" name="RoutingType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="217" name="RoutingID" type="STRING"/>
  <field number="218" name="Spread" type="PRICEOFFSET"/>
  <field number="220" name="BenchmarkCurveCurrency" type="CURRENCY"/>
  <field number="221" name="BenchmarkCurveName" type="STRING">
   <value enum="SWAP"/><value enum="EONIA"/><value enum="LIBID"/><value enum="LIBOR"/><value enum="OTHER"/><value enum="SONIA"/>
   <value enum="EUREPO"/><value enum="Euribor"/><value enum="MuniAAA"/><value enum="Treasury"/><value enum="FutureSWAP"/><value enum="Pfandbriefe"/>
  </field>
  <field number="222" name="BenchmarkCurvePoint" type="STRING"/>
  <field number="223" name="CouponRate" type="PERCENTAGE"/>
  <field number="224" name="CouponPaymentDate" type="LOCALMKTDATE"/>
  <field number="225" name="IssueDate" type="LOCALMKTDATE"/>
  <field number="226" name="RepurchaseTerm" type="INT"/>
  <field number="227" name="RepurchaseRate" type="PERCENTAGE"/>
  <field number="228" name="Factor" type="FLOAT"/>
  <field number="229" name="TradeOriginationDate" type="LOCALMKTDATE"/>
  <field number="230" name="ExDate" type="LOCALMKTDATE"/>
  <field number="231" name="ContractMultiplier" type="FLOAT"/>
  <field number="232" name="NoStipulations" type="NUMINGROUP"/>
  <field number="233" name="StipulationType" type="STRING">
   <value enum="ABS"/><value enum="AMT"/><value enum="CPP"/><value enum="CPR"/><value enum="CPY"/><value enum="HEP"/>
   <value enum="LOT"/><value enum="MAT"/><value enum="MHP"/><value enum="MPR"/><value enum="PPC"/><value enum="PPL"/>
   <value enum="PPM"/><value enum="PPT"/><value enum="PSA"/><value enum="SMM"/><value enum="WAC"/><value enum="WAL"/>
   <value enum="WAM"/><value enum="GEOG"/><value enum="PMAX"/><value enum="PMIN"/><value enum="PROD"/><value enum="TEXT"/>
   <value enum="WALA"/><value enum="ISSUE"/><value enum="PRICE"/><value enum="WHOLE"/><value enum="YIELD"/><value enum="BGNCON"/>
   <value enum="COUPON"/><value enum="ISSUER"/><value enum="LOTVAR"/><value enum="MINQTY"/><value enum="PIECES"/><value enum="RATING"/>
   <value enum="SECTOR"/><value enum="STRUCT"/><value enum="TRDVAR"/><value enum="HAIRCUT"/><value enum="INSURED"/><value enum="MAXDNOM"/>
   <value enum="MAXSUBS"/><value enum="MINDNOM"/><value enum="MININCR"/><value enum="PAYFREQ"/><value enum="PROTECT"/><value enum="PURPOSE"/>
   <value enum="SECTYPE"/><value enum="BANKQUAL"/><value enum="CURRENCY"/><value enum="LOOKBACK"/><value enum="MATURITY"/><value enum="PXSOURCE"/>
   <value enum="SUBSFREQ"/><value enum="SUBSLEFT"/><value enum="AUTOREINV"/><value enum="ISSUESIZE"/><value enum="PRICEFREQ"/><value enum="CUSTOMDATE"/>
   <value enum="REDEMPTION"/><value enum="RESTRICTED"/>
  </field>
  <field number="234" name="StipulationValue" type="STRING"/>
  <field number="235" name="YieldType" type="STRING">
   <value enum="PUT"/><value enum="BOOK"/><value enum="CALL"/><value enum="MARK"/><value enum="TRUE"/><value enum="CLOSE"/>
   <value enum="GROSS"/><value enum="WORST"/><value enum="ANNUAL"/><value enum="CHANGE"/><value enum="SIMPLE"/><value enum="TENDER"/>
   <value enum="ATISSUE"/><value enum="CURRENT"/><value enum="OPENAVG"/><value enum="AFTERTAX"/><value enum="COMPOUND"/><value enum="LASTYEAR"/>
   <value enum="MATURITY"/><value enum="PROCEEDS"/><value enum="TAXEQUIV"/><value enum="GOVTEQUIV"/><value enum="INFLATION"/><value enum="LASTCLOSE"/>
   <value enum="LASTMONTH"/><value enum="PREVCLOSE"/><value enum="VALUE1_32"/><value enum="NEXTREFUND"/><value enum="SEMIANNUAL"/><value enum="AVGMATURITY"/>
   <value enum="LASTQUARTER"/><value enum="LONGAVGLIFE"/><value enum="SHORTAVGLIFE"/><value enum="INVERSEFLOATER"/>
  </field>
  <field number="236" name="Yield" type="PERCENTAGE"/>
  <field number="237" name="TotalTakedown" type="AMT"/>
  <field number="238" name="Concession" type="AMT"/>
  <field number="239" name="RepoCollateralSecurityType" type="INT"/>
  <field number="240" name="RedemptionDate" type="LOCALMKTDATE"/>
  <field number="241" name="UnderlyingCouponPaymentDate" type="LOCALMKTDATE"/>
  <field number="242" name="UnderlyingIssueDate" type="LOCALMKTDATE"/>
  <field number="243" name="UnderlyingRepoCollateralSecurityType" type="INT"/>
  <field number="244" name="UnderlyingRepurchaseTerm" type="INT"/>
  <field number="245" name="UnderlyingRepurchaseRate" type="PERCENTAGE"/>
  <field number="246" name="UnderlyingFactor" type="FLOAT"/>
  <field number="247" name="UnderlyingRedemptionDate" type="LOCALMKTDATE"/>
  <field number="248" name="LegCouponPaymentDate" type="LOCALMKTDATE"/>
  <field number="249" name="LegIssueDate" type="LOCALMKTDATE"/>
  <field number="250" name="LegRepoCollateralSecurityType" type="INT"/>
  <field number="251" name="LegRepurchaseTerm" type="INT"/>
  <field number="252" name="LegRepurchaseRate" type="PERCENTAGE"/>
  <field number="253" name="LegFactor" type="FLOAT"/>
  <field number="254" name="LegRedemptionDate" type="LOCALMKTDATE"/>
  <field number="255" name="CreditRating" type="STRING"/>
  <field number="256" name="UnderlyingCreditRating" type="STRING"/>
  <field number="257" name="LegCreditRating" type="STRING"/>
  <field number="258" name="TradedFlatSwitch" type="BOOLEAN"/>
  <field number="259" name="BasisFeatureDate" type="LOCALMKTDATE"/>
  <field number="260" name="BasisFeaturePrice" type="PRICE"/>
  <field number="262" name="MDReqID" type="STRING"/>
  <field number="263" name="SubscriptionRequestType" type="CHAR">
   <value enum="0" description="SNAPSHOT"/>
   <value enum="1" description="SUBSCRIBE"/>
   <value enum="2" description="UNSUBSCRIBE"/>
  </field>
  <field number="264" name="MarketDepth" type="INT"/>
  <field number="265" name="MDUpdateType" type="INT">
   <value enum="0" description="FULL"/>
   <value enum="1" description="INCREMENTAL"/>
  </field>
  <field number="266" name="AggregatedBook" type="BOOLEAN"/>
  <field number="267" name="NoMDEntryTypes" type="NUMINGROUP"/>
  <field number="268" name="NoMDEntries" type="NUMINGROUP"/>
  <field number="269" name="MDEntryType" type="CHAR">
   <value enum="0" description="BID"/>
   <value enum="1" description="OFFER"/>
   <value enum="2" description="TRADE"/>
   <value enum="4" description="THEORETICAL_PRICE"/>
   <value enum="6" description="SETTLEMENT"/>
   <value enum="A" description="IMBALANCE"/>
   <value enum="B" description="VOLUME"/>
   <value enum="3"/><value enum="5"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="C"/>
   <value enum="g" description="PRICE_BAND"/>
  </field>
  <field number="270" name="MDEntryPx" type="PRICE"/>
  <field number="271" name="MDEntrySize" type="QTY"/>
  <field number="272" name="MDEntryDate" type="UTCDATEONLY"/>
  <field number="273" name="MDEntryTime" type="UTCTIMEONLY"/>
  <field number="274" name="TickDirection" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="275" name="MDMkt" type="EXCHANGE"/>
  <field number="276" name="QuoteCondition" type="MULTIPLEVALUESTRING">
   <value enum="A"/><value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/><value enum="F"/>
   <value enum="G"/><value enum="H"/><value enum="I"/>
  </field>
  <field number="277" name="TradeCondition" type="MULTIPLEVALUESTRING">
   <value enum="A"/><value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/><value enum="F"/>
   <value enum="G"/><value enum="H"/><value enum="I"/><value enum="J"/><value enum="K"/><value enum="L"/>
   <value enum="M"/><value enum="N"/><value enum="P"/><value enum="Q"/><value enum="R"/>
  </field>
  <field number="278" name="MDEntryID" type="STRING"/>
  <field number="279" name="MDUpdateAction" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="CHANGE"/>
   <value enum="2" description="DELETE"/>
  </field>
  <field number="280" name="MDEntryRefID" type="STRING"/>
  <field number="281" name="MDReqRejReason" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/><value enum="B"/>
   <value enum="C"/>
  </field>
  <field number="282" name="MDEntryOriginator" type="STRING"/>
  <field number="283" name="LocationID" type="STRING"/>
  <field number="284" name="DeskID" type="STRING"/>
  <field number="285" name="DeleteReason" type="CHAR">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="286" name="OpenCloseSettlFlag" type="MULTIPLEVALUESTRING">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
  </field>
  <field number="287" name="SellerDays" type="INT"/>
  <field number="288" name="MDEntryBuyer" type="STRING"/>
  <field number="289" name="MDEntrySeller" type="STRING"/>
  <field number="290" name="MDEntryPositionNo" type="INT"/>
  <field number="291" name="FinancialStatus" type="MULTIPLEVALUESTRING">
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="292" name="CorporateAction" type="MULTIPLEVALUESTRING">
   <value enum="A"/><value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/>
  </field>
  <field number="299" name="QuoteEntryID" type="STRING"/>
  <field number="305" name="UnderlyingSecurityIDSource" type="STRING"/>
  <field number="306" name="UnderlyingIssuer" type="STRING"/>
  <field number="307" name="UnderlyingSecurityDesc" type="STRING"/>
  <field number="308" name="UnderlyingSecurityExchange" type="EXCHANGE"/>
  <field number="309" name="UnderlyingSecurityID" type="STRING"/>
  <field number="310" name="UnderlyingSecurityType" type="STRING"/>
  <field number="311" name="UnderlyingSymbol" type="STRING"/>
  <field number="312" name="UnderlyingSymbolSfx" type="STRING"/>
  <field number="313" name="UnderlyingMaturityMonthYear" type="MONTHYEAR"/>
  <field number="316" name="UnderlyingStrikePrice" type="PRICE"/>
  <field number="317" name="UnderlyingOptAttribute" type="CHAR"/>
  <field number="318" name="UnderlyingCurrency" type="CURRENCY"/>
  <field number="320" name="SecurityReqID" type="STRING"/>
  <field number="322" name="SecurityResponseID" type="STRING"/>
  <field number="324" name="SecurityStatusReqID" type="STRING"/>
  <field number="325" name="UnsolicitedIndicator" type="BOOLEAN"/>
  <field number="326" name="SecurityTradingStatus" type="INT">
   <value enum="2" description="HALTED"/>
   <value enum="17" description="CONTINUOUS"/>
   <value enum="18" description="NOT_TRADING"/>
   <value enum="20" description="UNKNOWN"/>
   <value enum="21" description="IN_A_CALL"/>
   <value enum="1"/><value enum="10"/><value enum="11"/><value enum="12"/><value enum="13"/><value enum="14"/>
   <value enum="15"/><value enum="16"/><value enum="19"/><value enum="22"/><value enum="23"/><value enum="3"/>
   <value enum="4"/><value enum="5"/><value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/>
  </field>
  <field number="327" name="HaltReasonChar" type="CHAR">
   <value enum="D"/><value enum="E"/><value enum="I"/><value enum="M"/><value enum="P"/><value enum="X"/>
  </field>
  <field number="328" name="InViewOfCommon" type="BOOLEAN"/>
  <field number="329" name="DueToRelated" type="BOOLEAN"/>
  <field number="330" name="BuyVolume" type="QTY"/>
  <field number="331" name="SellVolume" type="QTY"/>
  <field number="332" name="HighPx" type="PRICE"/>
  <field number="333" name="LowPx" type="PRICE"/>
  <field number="334" name="Adjustment" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="336" name="TradingSessionID" type="STRING"/>
  <field number="337" name="ContraTrader" type="STRING"/>
  <field number="346" name="NumberOfOrders" type="INT"/>
  <field number="347" name="MessageEncoding" type="STRING"/>
  <field number="348" name="EncodedIssuerLen" type="LENGTH"/>
  <field number="349" name="EncodedIssuer" type="DATA"/>
  <field number="350" name="EncodedSecurityDescLen" type="LENGTH"/>
  <field number="351" name="EncodedSecurityDesc" type="DATA"/>
  <field number="354" name="EncodedTextLen" type="LENGTH"/>
  <field number="355" name="EncodedText" type="DATA"/>
  <field number="358" name="EncodedHeadlineLen" type="LENGTH"/>
  <field number="359" name="EncodedHeadline" type="DATA"/>
  <field number="362" name="EncodedUnderlyingIssuerLen" type="LENGTH"/>
  <field number="363" name="EncodedUnderlyingIssuer" type="DATA"/>
  <field number="364" name="EncodedUnderlyingSecurityDescLen" type="LENGTH"/>
  <field number="365" name="EncodedUnderlyingSecurityDesc" type="DATA"/>
  <field number="369" name="LastMsgSeqNumProcessed" type="SEQNUM"/>
  <field number="371" name="RefTagID" type="INT"/>
  <field number="372" name="RefMsgType" type="STRING"/>
  <field number="373" name="SessionRejectReason" type="INT">
   <value enum="0" description="INVALID_TAG"/>
   <value enum="1" description="TAG_MISSING"/>
   <value enum="2" description="TAG_NOT_OF_MESSAGE"/>
   <value enum="4" description="NO_VALUE"/>
   <value enum="5" description="BAD_VALUE"/>
   <value enum="6" description="BAD_FORMAT"/>
   <value enum="9" description="COMP_ID"/>
   <value enum="10" description="SENDING_TIME"/>
   <value enum="11" description="INVALID_MSG_TYPE"/>
   <value enum="13" description="TAG_REPEATED"/>
   <value enum="14" description="TAG_OUT_OF_ORDER"/>
   <value enum="15" description="GROUP_OUT_OF_ORDER"/>
   <value enum="16" description="GROUP_COUNT"/>
   <value enum="3"/><value enum="7"/><value enum="8"/><value enum="12"/><value enum="17"/><value enum="99"/>
  </field>
  <field number="375" name="ContraBroker" type="STRING"/>
  <field number="376" name="ComplianceID" type="STRING"/>
  <field number="377" name="SolicitedFlag" type="BOOLEAN"/>
  <field number="378" name="ExecRestatementReason" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="99"/>
  </field>
  <field number="379" name="BusinessRejectRefID" type="STRING"/>
  <field number="380" name="BusinessRejectReason" type="INT">
   <value enum="0" description="OTHER"/>
   <value enum="2" description="UNKNOWN_SYMBOL"/>
   <value enum="3" description="UNSUPPORTED_MESSAGE"/>
   <value enum="6" description="NOT_AUTHORISED"/>
   <value enum="1"/><value enum="4"/><value enum="5"/><value enum="7"/>
  </field>
  <field number="381" name="GrossTradeAmt" type="AMT"/>
  <field number="382" name="NoContraBrokers" type="NUMINGROUP"/>
  <field number="383" name="MaxMessageSize" type="LENGTH"/>
  <field number="384" name="NoMsgTypes" type="NUMINGROUP"/>
  <field number="385" name="MsgDirection" type="CHAR">
   <value enum="R"/><value enum="S"/>
  </field>
  <field number="386" name="NoTradingSessions" type="NUMINGROUP"/>
  <field number="388" name="DiscretionInst" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/>
  </field>
  <field number="389" name="DiscretionOffsetValue" type="FLOAT"/>
  <field number="393" name="TotNoRelatedSym" type="INT"/>
  <field number="423" name="PriceType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/>
  </field>
  <field number="424" name="DayOrderQty" type="QTY"/>
  <field number="425" name="DayCumQty" type="QTY"/>
  <field number="426" name="DayAvgPx" type="PRICE"/>
  <field number="427" name="GTBookingInst" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="432" name="ExpireDate" type="LOCALMKTDATE"/>
  <field number="434" name="CxlRejResponseTo" type="CHAR">
   <value enum="1" description="CANCEL"/>
   <value enum="2" description="AMENDMENT"/>
  </field>
  <field number="435" name="UnderlyingCouponRate" type="PERCENTAGE"/>
  <field number="436" name="UnderlyingContractMultiplier" type="FLOAT"/>
  <field number="437" name="ContraTradeQty" type="QTY"/>
  <field number="438" name="ContraTradeTime" type="UTCTIMESTAMP"/>
  <field number="442" name="MultiLegReportingType" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="447" name="PartyIDSource" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/><value enum="B"/><value enum="C"/>
   <value enum="D"/><value enum="E"/><value enum="F"/><value enum="G"/><value enum="H"/><value enum="I"/>
  </field>
  <field number="448" name="PartyID" type="STRING"/>
  <field number="451" name="NetChgPrevDay" type="PRICEOFFSET"/>
  <field number="452" name="PartyRole" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/><value enum="12"/>
   <value enum="13"/><value enum="14"/><value enum="15"/><value enum="16"/><value enum="17"/><value enum="18"/>
   <value enum="19"/><value enum="20"/><value enum="21"/><value enum="22"/><value enum="24"/><value enum="25"/>
   <value enum="26"/><value enum="27"/><value enum="28"/><value enum="29"/><value enum="30"/><value enum="31"/>
   <value enum="32"/><value enum="33"/><value enum="34"/><value enum="35"/><value enum="36"/><value enum="37"/>
   <value enum="38"/><value enum="39"/>
  </field>
  <field number="453" name="NoPartyIDs" type="NUMINGROUP"/>
  <field number="454" name="NoSecurityAltID" type="NUMINGROUP"/>
  <field number="455" name="SecurityAltID" type="STRING"/>
  <field number="456" name="SecurityAltIDSource" type="STRING"/>
  <field number="457" name="NoUnderlyingSecurityAltID" type="NUMINGROUP"/>
  <field number="458" name="UnderlyingSecurityAltID" type="STRING"/>
  <field number="459" name="UnderlyingSecurityAltIDSource" type="STRING"/>
  <field number="460" name="Product" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/><value enum="12"/>
   <value enum="13"/>
  </field>
  <field number="461" name="CFICode" type="STRING"/>
  <field number="462" name="UnderlyingProduct" type="INT"/>
  <field number="463" name="UnderlyingCFICode" type="STRING"/>
  <field number="464" name="TestMessageIndicator" type="BOOLEAN"/>
  <field number="467" name="IndividualAllocID" type="STRING"/>
  <field number="468" name="RoundingDirection" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="469" name="RoundingModulus" type="FLOAT"/>
  <field number="470" name="CountryOfIssue" type="COUNTRY"/>
  <field number="471" name="StateOrProvinceOfIssue" type="STRING"/>
  <field number="472" name="LocaleOfIssue" type="STRING"/>
  <field number="479" name="CommCurrency" type="CURRENCY"/>
  <field number="480" name="CancellationRights" type="CHAR">
   <value enum="M"/><value enum="N"/><value enum="O"/><value enum="Y"/>
  </field>
  <field number="481" name="MoneyLaunderingStatus" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="N"/><value enum="Y"/>
  </field>
  <field number="483" name="TransBkdTime" type="UTCTIMESTAMP"/>
  <field number="484" name="ExecPriceType" type="CHAR">
   <value enum="B"/><value enum="C"/><value enum="D"/><value enum="E"/><value enum="O"/><value enum="P"/>
   <value enum="Q"/><value enum="S"/>
  </field>
  <field number="485" name="ExecPriceAdjustment" type="FLOAT"/>
  <field number="494" name="Designation" type="STRING"/>
  <field number="497" name="FundRenewWaiv" type="CHAR">
   <value enum="N"/><value enum="Y"/>
  </field>
  <field number="513" name="RegistID" type="STRING"/>
  <field number="515" name="ExecValuationPoint" type="UTCTIMESTAMP"/>
  <field number="516" name="OrderPercent" type="PERCENTAGE"/>
  <field number="518" name="NoContAmts" type="NUMINGROUP"/>
  <field number="519" name="ContAmtType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/><value enum="12"/>
   <value enum="13"/><value enum="14"/><value enum="15"/>
  </field>
  <field number="520" name="ContAmtValue" type="FLOAT"/>
  <field number="521" name="ContAmtCurr" type="CURRENCY"/>
  <field number="523" name="PartySubID" type="STRING"/>
  <field number="524" name="NestedPartyID" type="STRING"/>
  <field number="525" name="NestedPartyIDSource" type="CHAR"/>
  <field number="526" name="SecondaryClOrdID" type="STRING"/>
  <field number="527" name="SecondaryExecID" type="STRING"/>
  <field number="528" name="OrderCapacity" type="CHAR">
   <value enum="A"/><value enum="G"/><value enum="I"/><value enum="P"/><value enum="R"/><value enum="W"/>
  </field>
  <field number="529" name="OrderRestrictions" type="MULTIPLEVALUESTRING">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="A"/>
  </field>
  <field number="530" name="MassCancelRequestType" type="CHAR">
   <value enum="1" description="ONE_SYMBOL"/>
   <value enum="7" description="ALL_ORDERS"/>
   <value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
  </field>
  <field number="531" name="MassCancelResponse" type="CHAR">
   <value enum="0" description="REFUSED"/>
   <value enum="1" description="ONE_SYMBOL"/>
   <value enum="7" description="ALL_ORDERS"/>
   <value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
  </field>
  <field number="532" name="MassCancelRejectReason" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="99"/>
  </field>
  <field number="533" name="TotalAffectedOrders" type="INT"/>
  <field number="534" name="NoAffectedOrders" type="INT"/>
  <field number="535" name="AffectedOrderID" type="STRING"/>
  <field number="536" name="AffectedSecondaryOrderID" type="STRING"/>
  <field number="538" name="NestedPartyRole" type="INT"/>
  <field number="539" name="NoNestedPartyIDs" type="NUMINGROUP"/>
  <field number="541" name="MaturityDate" type="LOCALMKTDATE"/>
  <field number="542" name="UnderlyingMaturityDate" type="LOCALMKTDATE"/>
  <field number="543" name="InstrRegistry" type="STRING">
   <value enum="ZZ"/><value enum="BIC"/><value enum="ISO"/>
  </field>
  <field number="544" name="CashMargin" type="CHAR">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="545" name="NestedPartySubID" type="STRING"/>
  <field number="546" name="Scope" type="MULTIPLEVALUESTRING">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="547" name="MDImplicitDelete" type="BOOLEAN"/>
  <field number="548" name="CrossID" type="STRING"/>
  <field number="549" name="CrossType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="550" name="CrossPrioritization" type="INT">
   <value enum="0" description="NONE"/>
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="551" name="OrigCrossID" type="STRING"/>
  <field number="552" name="NoSides" type="NUMINGROUP">
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="553" name="Username" type="STRING"/>
  <field number="554" name="Password" type="STRING"/>
  <field number="555" name="NoLegs" type="NUMINGROUP"/>
  <field number="556" name="LegCurrency" type="CURRENCY"/>
  <field number="559" name="SecurityListRequestType" type="INT">
   <value enum="0" description="SYMBOL"/>
   <value enum="4" description="ALL"/>
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="560" name="SecurityRequestResult" type="INT">
   <value enum="0" description="VALID"/>
   <value enum="1" description="UNSUPPORTED"/>
   <value enum="2" description="NONE_FOUND"/>
   <value enum="3"/><value enum="4"/><value enum="5"/>
  </field>
  <field number="561" name="RoundLot" type="QTY"/>
  <field number="562" name="MinTradeVol" type="QTY"/>
  <field number="564" name="LegPositionEffect" type="CHAR"/>
  <field number="565" name="LegCoveredOrUncovered" type="INT"/>
  <field number="566" name="LegPrice" type="PRICE"/>
  <field number="581" name="AccountType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="6"/><value enum="7"/>
   <value enum="8"/>
  </field>
  <field number="582" name="CustOrderCapacity" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="583" name="ClOrdLinkID" type="STRING"/>
  <field number="584" name="MassStatusReqID" type="STRING"/>
  <field number="585" name="MassStatusReqType" type="INT">
   <value enum="1" description="ONE_SYMBOL"/>
   <value enum="7" description="ALL_ORDERS"/>
   <value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/><value enum="8"/>
  </field>
  <field number="586" name="OrigOrdModTime" type="UTCTIMESTAMP"/>
  <field number="587" name="LegSettlType" type="CHAR"/>
  <field number="588" name="LegSettlDate" type="LOCALMKTDATE"/>
  <field number="589" name="DayBookingInst" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="590" name="BookingUnit" type="CHAR">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="591" name="PreallocMethod" type="CHAR">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="592" name="UnderlyingCountryOfIssue" type="COUNTRY"/>
  <field number="593" name="UnderlyingStateOrProvinceOfIssue" type="STRING"/>
  <field number="594" name="UnderlyingLocaleOfIssue" type="STRING"/>
  <field number="595" name="UnderlyingInstrRegistry" type="STRING"/>
  <field number="596" name="LegCountryOfIssue" type="COUNTRY"/>
  <field number="597" name="LegStateOrProvinceOfIssue" type="STRING"/>
  <field number="598" name="LegLocaleOfIssue" type="STRING"/>
  <field number="599" name="LegInstrRegistry" type="STRING"/>
  <field number="600" name="LegSymbol" type="STRING"/>
  <field number="601" name="LegSymbolSfx" type="STRING"/>
  <field number="602" name="LegSecurityID" type="STRING"/>
  <field number="603" name="LegSecurityIDSource" type="STRING"/>
  <field number="604" name="NoLegSecurityAltID" type="STRING"/>
  <field number="605" name="LegSecurityAltID" type="STRING"/>
  <field number="606" name="LegSecurityAltIDSource" type="STRING"/>
  <field number="607" name="LegProduct" type="INT"/>
  <field number="608" name="LegCFICode" type="STRING"/>
  <field number="609" name="LegSecurityType" type="STRING"/>
  <field number="610" name="LegMaturityMonthYear" type="MONTHYEAR"/>
  <field number="611" name="LegMaturityDate" type="LOCALMKTDATE"/>
  <field number="612" name="LegStrikePrice" type="PRICE"/>
  <field number="613" name="LegOptAttribute" type="CHAR"/>
  <field number="614" name="LegContractMultiplier" type="FLOAT"/>
  <field number="615" name="LegCouponRate" type="PERCENTAGE"/>
  <field number="616" name="LegSecurityExchange" type="EXCHANGE"/>
  <field number="617" name="LegIssuer" type="STRING"/>
  <field number="618" name="EncodedLegIssuerLen" type="LENGTH"/>
  <field number="619" name="EncodedLegIssuer" type="DATA"/>
  <field number="620" name="LegSecurityDesc" type="STRING"/>
  <field number="621" name="EncodedLegSecurityDescLen" type="LENGTH"/>
  <field number="622" name="EncodedLegSecurityDesc" type="DATA"/>
  <field number="623" name="LegRatioQty" type="FLOAT"/>
  <field number="624" name="LegSide" type="CHAR"/>
  <field number="625" name="TradingSessionSubID" type="STRING"/>
  <field number="627" name="NoHops" type="NUMINGROUP"/>
  <field number="628" name="HopCompID" type="STRING"/>
  <field number="629" name="HopSendingTime" type="UTCTIMESTAMP"/>
  <field number="630" name="HopRefID" type="SEQNUM"/>
  <field number="635" name="ClearingFeeIndicator" type="STRING">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="9"/>
   <value enum="B"/><value enum="C"/><value enum="E"/><value enum="F"/><value enum="H"/><value enum="I"/>
   <value enum="L"/><value enum="M"/>
  </field>
  <field number="636" name="WorkingIndicator" type="BOOLEAN"/>
  <field number="637" name="LegLastPx" type="PRICE"/>
  <field number="638" name="PriorityIndicator" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="639" name="PriceImprovement" type="PRICEOFFSET"/>
  <field number="640" name="Price2" type="PRICE"/>
  <field number="641" name="LastForwardPoints2" type="PRICEOFFSET"/>
  <field number="651" name="UnderlyingLastPx" type="PRICE"/>
  <field number="652" name="UnderlyingLastQty" type="QTY"/>
  <field number="654" name="LegRefID" type="STRING"/>
  <field number="655" name="ContraLegRefID" type="STRING"/>
  <field number="659" name="SideComplianceID" type="STRING"/>
  <field number="660" name="AcctIDSource" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="99"/>
  </field>
  <field number="661" name="AllocAcctIDSource" type="INT"/>
  <field number="662" name="BenchmarkPrice" type="PRICE"/>
  <field number="663" name="BenchmarkPriceType" type="INT"/>
  <field number="667" name="ContractSettlMonth" type="MONTHYEAR"/>
  <field number="668" name="DeliveryForm" type="INT">
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="669" name="LastParPx" type="PRICE"/>
  <field number="676" name="LegBenchmarkCurveCurrency" type="CURRENCY"/>
  <field number="677" name="LegBenchmarkCurveName" type="STRING"/>
  <field number="678" name="LegBenchmarkCurvePoint" type="STRING"/>
  <field number="679" name="LegBenchmarkPrice" type="PRICE"/>
  <field number="680" name="LegBenchmarkPriceType" type="INT"/>
  <field number="683" name="NoLegStipulations" type="NUMINGROUP"/>
  <field number="687" name="LegQty" type="QTY"/>
  <field number="688" name="LegStipulationType" type="STRING"/>
  <field number="689" name="LegStipulationValue" type="STRING"/>
  <field number="690" name="LegSwapType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="4"/><value enum="5"/>
  </field>
  <field number="691" name="Pool" type="STRING"/>
  <field number="693" name="QuoteRespID" type="STRING"/>
  <field number="696" name="YieldRedemptionDate" type="LOCALMKTDATE"/>
  <field number="697" name="YieldRedemptionPrice" type="PRICE"/>
  <field number="698" name="YieldRedemptionPriceType" type="INT"/>
  <field number="699" name="BenchmarkSecurityID" type="STRING"/>
  <field number="701" name="YieldCalcDate" type="LOCALMKTDATE"/>
  <field number="711" name="NoUnderlyings" type="NUMINGROUP"/>
  <field number="736" name="AllocSettlCurrency" type="CURRENCY"/>
  <field number="738" name="InterestAtMaturity" type="AMT"/>
  <field number="739" name="LegDatedDate" type="LOCALMKTDATE"/>
  <field number="740" name="LegPool" type="STRING"/>
  <field number="761" name="BenchmarkSecurityIDSource" type="STRING"/>
  <field number="762" name="SecuritySubType" type="STRING"/>
  <field number="763" name="UnderlyingSecuritySubType" type="STRING"/>
  <field number="764" name="LegSecuritySubType" type="STRING"/>
  <field number="775" name="BookingType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="788" name="TerminationType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="789" name="NextExpectedMsgSeqNum" type="SEQNUM"/>
  <field number="790" name="OrdStatusReqID" type="STRING"/>
  <field number="797" name="CopyMsgIndicator" type="BOOLEAN"/>
  <field number="802" name="NoPartySubIDs" type="NUMINGROUP"/>
  <field number="803" name="PartySubIDType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="5"/><value enum="6"/>
   <value enum="7"/><value enum="8"/><value enum="9"/><value enum="10"/><value enum="11"/><value enum="12"/>
   <value enum="13"/><value enum="14"/><value enum="15"/><value enum="16"/><value enum="17"/><value enum="18"/>
   <value enum="19"/><value enum="20"/><value enum="21"/><value enum="22"/><value enum="23"/><value enum="24"/>
   <value enum="25"/><value enum="26"/><value enum="4000"/>
  </field>
  <field number="804" name="NoNestedPartySubIDs" type="NUMINGROUP"/>
  <field number="805" name="NestedPartySubIDType" type="INT"/>
  <field number="810" name="UnderlyingPx" type="PRICE"/>
  <field number="811" name="PriceDelta" type="FLOAT"/>
  <field number="812" name="ApplQueueMax" type="INT"/>
  <field number="813" name="ApplQueueDepth" type="INT"/>
  <field number="814" name="ApplQueueResolution" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="815" name="ApplQueueAction" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="816" name="NoAltMDSource" type="NUMINGROUP"/>
  <field number="817" name="AltMDSourceID" type="STRING"/>
  <field number="827" name="ExpirationCycle" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="835" name="PegMoveType" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="836" name="PegOffsetType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="837" name="PegLimitType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="838" name="PegRoundDirection" type="INT">
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="839" name="PeggedPrice" type="PRICE"/>
  <field number="840" name="PegScope" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="841" name="DiscretionMoveType" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="842" name="DiscretionOffsetType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="843" name="DiscretionLimitType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="844" name="DiscretionRoundDirection" type="INT">
   <value enum="1"/><value enum="2"/>
  </field>
  <field number="845" name="DiscretionPrice" type="PRICE"/>
  <field number="846" name="DiscretionScope" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/>
  </field>
  <field number="847" name="TargetStrategy" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="1000"/>
  </field>
  <field number="848" name="TargetStrategyParameters" type="STRING"/>
  <field number="849" name="ParticipationRate" type="PERCENTAGE"/>
  <field number="850" name="TargetStrategyPerformance" type="FLOAT"/>
  <field number="851" name="LastLiquidityInd" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="854" name="QtyType" type="INT">
   <value enum="0"/><value enum="1"/>
  </field>
  <field number="864" name="NoEvents" type="NUMINGROUP"/>
  <field number="865" name="EventType" type="INT">
   <value enum="1"/><value enum="2"/><value enum="3"/><value enum="4"/><value enum="99"/>
  </field>
  <field number="866" name="EventDate" type="LOCALMKTDATE"/>
  <field number="867" name="EventPx" type="PRICE"/>
  <field number="868" name="EventText" type="STRING"/>
  <field number="869" name="PctAtRisk" type="PERCENTAGE"/>
  <field number="870" name="NoInstrAttrib" type="NUMINGROUP"/>
  <field number="871" name="InstrAttribType" type="INT">
   <value enum="1"/><value enum="10"/><value enum="11"/><value enum="12"/><value enum="13"/><value enum="14"/>
   <value enum="15"/><value enum="16"/><value enum="17"/><value enum="18"/><value enum="19"/><value enum="2"/>
   <value enum="20"/><value enum="21"/><value enum="22"/><value enum="3"/><value enum="4"/><value enum="5"/>
   <value enum="6"/><value enum="7"/><value enum="8"/><value enum="9"/><value enum="99"/>
  </field>
  <field number="872" name="InstrAttribValue" type="STRING"/>
  <field number="873" name="DatedDate" type="LOCALMKTDATE"/>
  <field number="874" name="InterestAccrualDate" type="LOCALMKTDATE"/>
  <field number="875" name="CPProgram" type="INT">
   <value enum="1"/><value enum="2"/><value enum="99"/>
  </field>
  <field number="876" name="CPRegType" type="STRING"/>
  <field number="877" name="UnderlyingCPProgram" type="STRING"/>
  <field number="878" name="UnderlyingCPRegType" type="STRING"/>
  <field number="879" name="UnderlyingQty" type="QTY"/>
  <field number="882" name="UnderlyingDirtyPrice" type="PRICE"/>
  <field number="883" name="UnderlyingEndPrice" type="PRICE"/>
  <field number="884" name="UnderlyingStartValue" type="AMT"/>
  <field number="885" name="UnderlyingCurrentValue" type="AMT"/>
  <field number="886" name="UnderlyingEndValue" type="AMT"/>
  <field number="887" name="NoUnderlyingStips" type="NUMINGROUP"/>
  <field number="888" name="UnderlyingStipType" type="STRING"/>
  <field number="889" name="UnderlyingStipValue" type="STRING"/>
  <field number="891" name="MiscFeeBasis" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/>
  </field>
  <field number="893" name="LastFragment" type="BOOLEAN"/>
  <field number="898" name="MarginRatio" type="PERCENTAGE"/>
  <field number="911" name="TotNumReports" type="INT"/>
  <field number="912" name="LastRptRequested" type="BOOLEAN"/>
  <field number="913" name="AgreementDesc" type="STRING"/>
  <field number="914" name="AgreementID" type="STRING"/>
  <field number="915" name="AgreementDate" type="LOCALMKTDATE"/>
  <field number="916" name="StartDate" type="LOCALMKTDATE"/>
  <field number="917" name="EndDate" type="LOCALMKTDATE"/>
  <field number="918" name="AgreementCurrency" type="CURRENCY"/>
  <field number="919" name="DeliveryType" type="INT">
   <value enum="0"/><value enum="1"/><value enum="2"/><value enum="3"/>
  </field>
  <field number="920" name="EndAccruedInterestAmt" type="AMT"/>
  <field number="921" name="StartCash" type="AMT"/>
  <field number="922" name="EndCash" type="AMT"/>
  <field number="941" name="UnderlyingStrikeCurrency" type="CURRENCY"/>
  <field number="942" name="LegStrikeCurrency" type="CURRENCY"/>
  <field number="943" name="TimeBracket" type="STRING"/>
  <field number="947" name="StrikeCurrency" type="CURRENCY"/>
  <field number="955" name="LegContractSettlMonth" type="MONTHYEAR"/>
  <field number="956" name="LegInterestAccrualDate" type="LOCALMKTDATE"/>
  <field number="1148" name="LowLimitPrice" type="PRICE"/>
  <field number="1149" name="HighLimitPrice" type="PRICE"/>
  <field number="6939" name="PriceBandType" type="INT">
   <value enum="1" description="DAILY_LIMITS"/>
   <value enum="2" description="AUCTION_TUNNEL"/>
   <value enum="3" description="REJECTION_TUNNEL"/>
  </field>
 </fields>
</fix>
