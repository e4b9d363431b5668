package api

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// PositionChange is the body of a request to set a position.
type PositionChange struct {
	Account string `json:"account,omitempty"`
	Net     *int64 `json:"net"`
}

func (a *API) setPosition(r *http.Request) (Firm, error) {
	body, err := read[PositionChange](r, `{"account":"1001","net":-250}`)
	if err != nil {
		return Firm{}, err
	}
	if body.Net == nil || *body.Net < -validate.MaxQuantity || *body.Net > validate.MaxQuantity {
		return Firm{}, problem(http.StatusBadRequest, "net must be the contracts bought less those sold, within %d either way", validate.MaxQuantity)
	}
	holding := risk.Holding{Firm: venue.Firm(r.PathValue("firm")), Account: body.Account, Symbol: r.PathValue("symbol")}
	return a.operateFirm(r, fmt.Sprintf(" %q %d", body.Account, *body.Net), &venue.SetPositions{Positions: []risk.Position{{Holding: holding, Net: *body.Net}}})
}

// PositionsLoaded is what a file of positions did.
type PositionsLoaded struct {
	Rows    int                  `json:"rows"`
	Changed []venue.Repositioned `json:"changed"`
}

// loadPositions sets every position of a CSV file in one step, or none.
func (a *API) loadPositions(r *http.Request) (PositionsLoaded, error) {
	const maxFileBytes = 16 << 20
	query := r.URL.Query()
	whole, err := strconv.ParseBool(cmp.Or(query.Get("whole"), "false"))
	if err != nil {
		return PositionsLoaded{}, problem(http.StatusBadRequest, "whole is %q; it must be true or false", query.Get("whole"))
	}
	file := positionsFile{firm: venue.Firm(query.Get("firm"))}
	if file.known, err = see(a, func(v *venue.Venue) ([]venue.Firm, error) { return a.knownFirms(v.Desk()), nil }); err != nil {
		return PositionsLoaded{}, err
	}
	if err := file.read(http.MaxBytesReader(nil, r.Body, maxFileBytes)); err != nil {
		return PositionsLoaded{}, problem(http.StatusBadRequest, "nothing was changed: %v", err)
	}
	command := &venue.SetPositions{Positions: file.positions, Whole: whole, Changed: []venue.Repositioned{}}
	err = a.Sequencer.Operate(a.action(r, fmt.Sprintf(" (%d rows, whole %t)", len(file.positions), whole)), command)
	if refusal, refused := errors.AsType[*validate.Refusal](err); refused {
		err = problem(http.StatusBadRequest, "nothing was changed: line %d: %s", file.lines[command.Failed], refusal.Text)
	}
	return PositionsLoaded{Rows: len(file.positions), Changed: command.Changed}, err
}

var (
	firmColumn    = &csvfile.Column{Name: "firm", Aliases: []string{"broker", "participant", "corretora", "participante"}, Optional: true}
	accountColumn = &csvfile.Column{Name: "account", Aliases: []string{"client", "conta", "cliente", "comitente"}}
	netColumn     = &csvfile.Column{Name: "net", Aliases: slices.Concat([]string{"position", "posição", csvfile.Quantity.Name}, csvfile.Quantity.Aliases), Holds: csvfile.Numbers}
	sideColumn    = &csvfile.Column{Name: csvfile.Side.Name, Aliases: csvfile.Side.Aliases, Optional: true}
)

// positionsFile is a CSV file of positions, each with the line that it is on.
type positionsFile struct {
	// firm is that of the rows that name none.
	firm  venue.Firm
	known []venue.Firm

	positions []risk.Position
	lines     []int
}

func (f *positionsFile) read(content io.Reader) error {
	reader, err := csvfile.NewReader(content, csvfile.Layout{Columns: []*csvfile.Column{firmColumn, accountColumn, csvfile.Symbol, netColumn, sideColumn}})
	if err == nil {
		err = reader.Each(f.take)
	}
	if err == nil && len(f.positions) == 0 {
		err = errors.New("the file has no positions")
	}
	return err
}

func (f *positionsFile) take(row csvfile.Row) error {
	p := risk.Position{Holding: risk.Holding{Firm: cmp.Or(venue.Firm(row.Text(firmColumn)), f.firm), Symbol: row.Symbol()}}
	switch {
	case p.Firm == "":
		return errors.New("the position has no firm; give the file a firm column, or name one for the whole file")
	case f.firm != "" && p.Firm != f.firm:
		return fmt.Errorf("the firm is %q, and the file was said to be firm %s's", p.Firm, f.firm)
	case !slices.Contains(f.known, p.Firm):
		return fmt.Errorf("there is no firm %q; the firms are %v", p.Firm, f.known)
	}
	var accountErr, netErr error
	if row.Text(accountColumn) != "" {
		p.Account, accountErr = row.Name(accountColumn)
	}
	p.Net, netErr = signedNet(row)
	f.positions, f.lines = append(f.positions, p), append(f.lines, row.Line)
	return cmp.Or(accountErr, netErr)
}

// signedNet takes the sign from the side if the file has one.
func signedNet(row csvfile.Row) (int64, error) {
	net, err := row.Integer(netColumn)
	if err != nil || net == 0 || !row.Has(sideColumn) {
		return net, err
	}
	side, err := row.Side(sideColumn)
	if err == nil && net < 0 {
		err = fmt.Errorf("the quantity %d is below zero; the side gives the sign", net)
	}
	if side == spec.Sell {
		net = -net
	}
	return net, err
}
