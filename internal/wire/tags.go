package wire

// Tag is a FIX field's number.
type Tag int32

// The tags that the program reads or writes by name.
const (
	Account                 Tag = 1
	AvgPx                   Tag = 6
	BeginSeqNo              Tag = 7
	BeginString             Tag = 8
	BodyLength              Tag = 9
	CheckSum                Tag = 10
	ClOrdID                 Tag = 11
	CumQty                  Tag = 14
	EndSeqNo                Tag = 16
	ExecID                  Tag = 17
	ExecInst                Tag = 18
	ExecRefID               Tag = 19
	SecurityIDSource        Tag = 22
	LastPx                  Tag = 31
	LastQty                 Tag = 32
	NoLinesOfText           Tag = 33
	MsgSeqNum               Tag = 34
	MsgType                 Tag = 35
	NewSeqNo                Tag = 36
	OrderID                 Tag = 37
	OrderQty                Tag = 38
	OrdStatus               Tag = 39
	OrdType                 Tag = 40
	OrigClOrdID             Tag = 41
	OrigTime                Tag = 42
	PossDupFlag             Tag = 43
	Price                   Tag = 44
	RefSeqNum               Tag = 45
	SecurityID              Tag = 48
	SenderCompID            Tag = 49
	SenderSubID             Tag = 50
	SendingTime             Tag = 52
	Side                    Tag = 54
	Symbol                  Tag = 55
	TargetCompID            Tag = 56
	TargetSubID             Tag = 57
	Text                    Tag = 58
	TimeInForce             Tag = 59
	TransactTime            Tag = 60
	TradeDate               Tag = 75
	RawDataLength           Tag = 95
	RawData                 Tag = 96
	PossResend              Tag = 97
	EncryptMethod           Tag = 98
	StopPx                  Tag = 99
	CxlRejReason            Tag = 102
	OrdRejReason            Tag = 103
	HeartBtInt              Tag = 108
	MinQty                  Tag = 110
	MaxFloor                Tag = 111
	TestReqID               Tag = 112
	OnBehalfOfCompID        Tag = 115
	OnBehalfOfSubID         Tag = 116
	OrigSendingTime         Tag = 122
	GapFillFlag             Tag = 123
	DeliverToCompID         Tag = 128
	DeliverToSubID          Tag = 129
	ResetSeqNumFlag         Tag = 141
	SenderLocationID        Tag = 142
	TargetLocationID        Tag = 143
	OnBehalfOfLocationID    Tag = 144
	DeliverToLocationID     Tag = 145
	NoRelatedSym            Tag = 146
	Headline                Tag = 148
	ExecType                Tag = 150
	LeavesQty               Tag = 151
	SecurityType            Tag = 167
	SecondaryOrderID        Tag = 198
	MaturityMonthYear       Tag = 200
	PutOrCall               Tag = 201
	StrikePrice             Tag = 202
	SecurityExchange        Tag = 207
	XMLData                 Tag = 213
	MDReqID                 Tag = 262
	SubscriptionRequestType Tag = 263
	MarketDepth             Tag = 264
	MDUpdateType            Tag = 265
	AggregatedBook          Tag = 266
	NoMDEntryTypes          Tag = 267
	NoMDEntries             Tag = 268
	MDEntryType             Tag = 269
	MDEntryPx               Tag = 270
	MDEntrySize             Tag = 271
	MDEntryDate             Tag = 272
	MDEntryTime             Tag = 273
	TradeCondition          Tag = 277
	MDEntryID               Tag = 278
	MDUpdateAction          Tag = 279
	MDReqRejReason          Tag = 281
	OpenCloseSettlFlag      Tag = 286
	SecurityReqID           Tag = 320
	SecurityResponseID      Tag = 322
	SecurityStatusReqID     Tag = 324
	UnsolicitedIndicator    Tag = 325
	SecurityTradingStatus   Tag = 326
	TradingSessionID        Tag = 336
	RefMsgType              Tag = 372
	SessionRejectReason     Tag = 373
	ContraBroker            Tag = 375
	ExecRestatementReason   Tag = 378
	BusinessRejectRefID     Tag = 379
	BusinessRejectReason    Tag = 380
	NoContraBrokers         Tag = 382
	TotNoRelatedSym         Tag = 393
	PriceType               Tag = 423
	ExpireDate              Tag = 432
	CxlRejResponseTo        Tag = 434
	PartyIDSource           Tag = 447
	PartyID                 Tag = 448
	PartyRole               Tag = 452
	NoPartyIDs              Tag = 453
	CFICode                 Tag = 461
	PartySubID              Tag = 523
	SecondaryClOrdID        Tag = 526
	SecondaryExecID         Tag = 527
	MassCancelRequestType   Tag = 530
	MassCancelResponse      Tag = 531
	MassCancelRejectReason  Tag = 532
	TotalAffectedOrders     Tag = 533
	MaturityDate            Tag = 541
	CrossID                 Tag = 548
	CrossType               Tag = 549
	CrossPrioritization     Tag = 550
	NoSides                 Tag = 552
	Username                Tag = 553
	Password                Tag = 554
	SecurityListRequestType Tag = 559
	SecurityRequestResult   Tag = 560
	RoundLot                Tag = 561
	MinTradeVol             Tag = 562
	AccountType             Tag = 581
	ClOrdLinkID             Tag = 583
	MassStatusReqID         Tag = 584
	MassStatusReqType       Tag = 585
	TradingSessionSubID     Tag = 625
	WorkingIndicator        Tag = 636
	ContractSettlMonth      Tag = 667
	OrdStatusReqID          Tag = 790
	CopyMsgIndicator        Tag = 797
	NoPartySubIDs           Tag = 802
	PartySubIDType          Tag = 803
	LastLiquidityInd        Tag = 851
	QtyType                 Tag = 854
	LastFragment            Tag = 893
	TotNumReports           Tag = 911
	LastRptRequested        Tag = 912
	NewPassword             Tag = 925
)

// The tags of the entrypoint dialect alone.
const (
	AggressorIndicator              Tag = 1057
	LowLimitPrice                   Tag = 1148
	HighLimitPrice                  Tag = 1149
	ApplID                          Tag = 1180
	MarketSegmentID                 Tag = 1300
	MassActionReportID              Tag = 1369
	MassActionType                  Tag = 1373
	MassActionScope                 Tag = 1374
	MassActionResponse              Tag = 1375
	MassActionRejectReason          Tag = 1376
	CrossedIndicator                Tag = 2523
	Memo                            Tag = 5149
	UniqueTradeID                   Tag = 6032
	Asset                           Tag = 6937
	PriceBandType                   Tag = 6939
	MMProtectionReset               Tag = 9773
	CancelOnDisconnectType          Tag = 35002
	CancelOnDisconnectTimeoutWindow Tag = 35003
	RoutingInstruction              Tag = 35487
	OrdTagID                        Tag = 35505
	InvestorID                      Tag = 35508
	SelfTradePreventionInstruction  Tag = 35539
)

// Type is a value of MsgType.
type Type string

// The message types.
const (
	Heartbeat     Type = "0"
	TestRequest   Type = "1"
	ResendRequest Type = "2"
	Reject        Type = "3"
	SequenceReset Type = "4"
	Logout        Type = "5"
	Logon         Type = "A"

	ExecutionReport           Type = "8"
	OrderCancelReject         Type = "9"
	News                      Type = "B"
	NewOrderSingle            Type = "D"
	OrderCancelRequest        Type = "F"
	OrderCancelReplaceRequest Type = "G"
	OrderStatusRequest        Type = "H"
	OrderMassStatusRequest    Type = "AF"
	NewOrderCross             Type = "s"
	BusinessMessageReject     Type = "j"
	OrderMassCancelRequest    Type = "q"
	OrderMassCancelReport     Type = "r"
	OrderMassActionRequest    Type = "CA"
	OrderMassActionReport     Type = "BZ"

	MarketDataRequest       Type = "V"
	MarketDataSnapshot      Type = "W"
	MarketDataIncremental   Type = "X"
	MarketDataRequestReject Type = "Y"
	SecurityStatusRequest   Type = "e"
	SecurityStatus          Type = "f"
	SecurityListRequest     Type = "x"
	SecurityList            Type = "y"
)

// Admin reports whether the type belongs to the session layer.
func (t Type) Admin() bool { return t == Logon || len(t) == 1 && t >= Heartbeat && t <= Logout }

// dataTag is the field whose length in bytes a tag gives, or zero. Such a field may hold SOH.
func (t Tag) dataTag() Tag {
	switch t {
	case 90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621:
		return t + 1
	case 93:
		return 89
	default:
		return 0
	}
}
