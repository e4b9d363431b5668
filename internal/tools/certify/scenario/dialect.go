package scenario

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/wire"
)

var dialects = []config.Dialect{config.FIX44, config.EntryPoint}

// PartyRole is a value of tag 452.
type PartyRole int

// The roles that EntryPoint requires.
const (
	enteringFirm   PartyRole = 7
	enteringTrader PartyRole = 36
	senderLocation PartyRole = 54
)

// client is who a session is to the venue.
type client struct {
	compID, firm string
	dialect      config.Dialect
}

func (c client) entryPoint() bool { return c.dialect == config.EntryPoint }

// meetClients gives each role its CompID, and whatever the API knows of that session.
func (t *Target) meetClients() (err error) {
	var known []api.Session
	if t.API != nil {
		known, err = t.API.Sessions()
	}
	t.clients = map[role]client{}
	for who, compID := range map[role]string{roleA: t.A, roleB: t.B, roleCopy: t.DropCopy} {
		c := client{compID: compID, firm: compID, dialect: cmp.Or(t.Dialect, config.FIX44)}
		if i := slices.IndexFunc(known, func(s api.Session) bool { return s.CompID == compID }); i >= 0 {
			c.firm, c.dialect = cmp.Or(string(known[i].Firm), compID), cmp.Or(known[i].Dialect, config.FIX44)
		}
		t.clients[who] = c
	}
	return err
}

// parties is the group for a request: what the dialect requires, then what the profile gives, then what the step does.
func (s *session) parties(given map[PartyRole]string) (group wire.Body) {
	all := map[PartyRole]string{}
	if s.entryPoint() {
		all = map[PartyRole]string{enteringFirm: s.firm, enteringTrader: "TRADER", senderLocation: "DESK"}
	}
	if p := s.run.Profile; p != nil {
		maps.Copy(all, p.Parties)
	}
	if maps.Copy(all, given); len(all) == 0 {
		return nil
	}
	const proprietary = "D"
	group = group.Int(wire.NoPartyIDs, int64(len(all)))
	for _, role := range slices.Sorted(maps.Keys(all)) {
		group = group.Text(wire.PartyID, all[role]).Text(wire.PartyIDSource, proprietary).Int(wire.PartyRole, int64(role))
	}
	return group
}

// massCancel is the dialect's request to cancel all of a session's orders, and the type of its answer.
func (c client) massCancel(clOrdID string) (request wire.Type, body wire.Body, answer wire.Type) {
	const (
		allOrders, cancelOrders, allSegments = "7", "3", "6"
		marketSegmentID                      = 1300
	)
	body = wire.Body(nil).Text(wire.ClOrdID, clOrdID).Time(wire.TransactTime, time.Now())
	if !c.entryPoint() {
		return wire.OrderMassCancelRequest, body.Text(wire.MassCancelRequestType, allOrders), wire.OrderMassCancelReport
	}
	body = body.Text(marketSegmentID, "1").Text(wire.MassActionType, cancelOrders).Text(wire.MassActionScope, allSegments)
	return wire.OrderMassActionRequest, body, wire.OrderMassActionReport
}
