package api

import (
	"bytes"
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

// CSV is a request's body that is a file of positions, and is sent as it is.
type CSV []byte

// MaxCSVBytes bounds a [CSV].
const MaxCSVBytes = 16 << 20

// PositionsLoaded is what a file of positions did.
type PositionsLoaded struct {
	Rows    int                  `json:"rows"`
	Changed []venue.Repositioned `json:"changed"`
	// Notices says which rows were passed over, and which accounts may not be the ones that were meant.
	Notices []string `json:"notices,omitempty"`
}

// loadPositions sets every position of a CSV file in one step, or none.
func (a *API) loadPositions(r *http.Request) (PositionsLoaded, error) {
	query := r.URL.Query()
	whole, err := strconv.ParseBool(cmp.Or(query.Get("whole"), "false"))
	if err != nil {
		return PositionsLoaded{}, problem(http.StatusBadRequest, "whole is %q; it must be true or false", query.Get("whole"))
	}
	file := positionsFile{firm: venue.Firm(query.Get("firm"))}
	limits, err := see(a, func(v *venue.Venue) ([]risk.Limit, error) {
		file.known = a.knownFirms(v.Desk())
		return v.Desk().Limits(), nil
	})
	if err != nil {
		return PositionsLoaded{}, err
	}
	file.accounts = accountsIn(limits)
	if err := file.read(http.MaxBytesReader(nil, r.Body, MaxCSVBytes)); err != nil {
		return PositionsLoaded{}, problem(http.StatusBadRequest, "nothing was changed: %v", err)
	}
	command := &venue.SetPositions{Positions: file.positions, Whole: whole, Changed: []venue.Repositioned{}}
	err = a.Sequencer.Operate(a.action(r, fmt.Sprintf(" (%d rows, whole %t)", len(file.positions), whole)), command)
	if refusal, refused := errors.AsType[*validate.Refusal](err); refused {
		err = problem(http.StatusBadRequest, "nothing was changed: line %d: %s", file.lines[command.Failed], refusal.Text)
	}
	return PositionsLoaded{Rows: len(file.positions), Changed: command.Changed, Notices: file.notices}, err
}

var (
	firmColumn = &csvfile.Column{Name: "firm", Aliases: []string{"broker", "participant", "corretora", "participante"}, Optional: true}
	netColumn  = &csvfile.Column{Name: "net", Aliases: slices.Concat([]string{"position", "posição", csvfile.Quantity.Name}, csvfile.Quantity.Aliases), Holds: csvfile.Numbers}
	sideColumn = csvfile.Side.AsOptional()
)

// positionsFile is a CSV file of positions, each with the line that it is on.
type positionsFile struct {
	// firm is that of the rows that name none.
	firm     venue.Firm
	known    []venue.Firm
	accounts namedAccounts
	// codePage says that the file is not Unicode, so that its letters outside ASCII are a guess.
	codePage bool

	positions []risk.Position
	lines     []int
	notices   []string
	doubts    int
}

func (f *positionsFile) read(body io.Reader) error {
	content, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	f.codePage = inCodePage(content)
	reader, err := csvfile.NewReader(bytes.NewReader(content), csvfile.Layout{
		Columns: []*csvfile.Column{firmColumn, csvfile.Account, csvfile.Symbol, netColumn, sideColumn},
		Notice:  func(text string) { f.notices = append(f.notices, text) },
	})
	if err == nil {
		err = reader.Each(f.take)
	}
	if f.doubts > mostDoubts {
		f.notices = append(f.notices, fmt.Sprintf("the accounts of %d more lines are in doubt", f.doubts-mostDoubts))
	}
	if err == nil && len(f.positions) == 0 {
		err = errors.New("the file has no positions")
	}
	return err
}

func (f *positionsFile) take(row csvfile.Row) error {
	firm, firmErr := f.firmOf(row)
	net, netErr := signedNet(row)
	account, accountErr := f.accountOf(row, firm)
	holding := risk.Holding{Firm: firm, Account: account, Symbol: row.Symbol()}
	f.positions, f.lines = append(f.positions, risk.Position{Holding: holding, Net: net}), append(f.lines, row.Line)
	return cmp.Or(firmErr, accountErr, netErr)
}

// firmOf allows for a spreadsheet that has made 7 of 007, unless that could be two firms.
func (f *positionsFile) firmOf(row csvfile.Row) (venue.Firm, error) {
	firm := cmp.Or(venue.Firm(row.Text(firmColumn)), f.firm)
	if firm == "" {
		return "", errors.New("the position has no firm; give the file a firm column, or name one for the whole file")
	}
	if !slices.Contains(f.known, firm) {
		alike := slices.DeleteFunc(slices.Clone(f.known), func(other venue.Firm) bool { return csvfile.Key(string(other)) != csvfile.Key(string(firm)) })
		if len(alike) != 1 {
			return "", fmt.Errorf("there is no firm %q; the firms are %v", firm, f.known)
		}
		firm = alike[0]
	}
	if f.firm != "" && firm != f.firm {
		return "", fmt.Errorf("the firm is %q, and the file was said to be that of %q", firm, f.firm)
	}
	return firm, nil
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
