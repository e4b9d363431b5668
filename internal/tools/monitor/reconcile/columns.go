package reconcile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

func optional(name string, aliases ...string) *csvfile.Column {
	return &csvfile.Column{Name: name, Aliases: aliases, Optional: true}
}

// The columns that both files may have.
var (
	accountColumn  = csvfile.Account.AsOptional()
	maturityColumn = optional("maturity", "MaturityMonthYear", "contract month")
	rightColumn    = optional("put_call", "PutOrCall", "call/put")
	strikeColumn   = &csvfile.Column{Name: "strike", Aliases: []string{"StrikePrice", "preço de exercício"}, Holds: csvfile.Numbers, Optional: true}
	securityColumn = optional("security_id")
)

func (o Options) layout(columns ...*csvfile.Column) csvfile.Layout {
	all := append([]*csvfile.Column{csvfile.Symbol}, columns...)
	return csvfile.Layout{Locale: o.Locale, Notice: o.Notice, Columns: append(all, maturityColumn, rightColumn, strikeColumn, securityColumn)}
}

var (
	yearMonth = regexp.MustCompile(`^(\d{4})[-/.]?(0[1-9]|1[0-2])(?:[-/.]?([0-3]\d))?$`)
	week      = regexp.MustCompile(`^\d{6}w\d$`)
	monthCode = regexp.MustCompile(`^[FGHJKMNQUVXZ]\d\d$`)
	rights    = map[string]string{"": "", "0": "put", "p": "put", "put": "put", "1": "call", "c": "call", "call": "call"}
)

func readContract(row csvfile.Row) (c follow.Contract, err error) {
	var errs [5]error
	if c.Symbol = row.Symbol(); c.Symbol == "" {
		errs[0] = errors.New("the symbol is missing")
	}
	c.SecurityID, errs[1] = identifier(row, securityColumn)
	right, known := rights[strings.ToLower(csvfile.Key(row.Text(rightColumn)))]
	if c.Right = right; !known {
		errs[2] = fmt.Errorf("the put_call %s is neither put nor call", textfile.Quote(row.Text(rightColumn)))
	}
	if row.Text(strikeColumn) != "" {
		strike, err := price(row, strikeColumn)
		c.Strike, errs[3] = strike.String(), err
	}
	errs[4] = readMaturity(row, &c)
	return c, cmp.Or(errs[:]...)
}

// readMaturity takes 202701, 2027-01, F27 or any date.
func readMaturity(row csvfile.Row, c *follow.Contract) error {
	text := csvfile.Key(row.Text(maturityColumn))
	switch parts, code := yearMonth.FindStringSubmatch(text), strings.ToUpper(text); {
	case text == "" || week.MatchString(text):
		c.Maturity = text
	case monthCode.MatchString(code):
		c.Maturity = fmt.Sprintf("20%s%02d", code[1:], 1+strings.IndexByte("FGHJKMNQUVXZ", code[0]))
	case parts != nil && parts[3] == "":
		c.Maturity = parts[1] + parts[2]
	case parts != nil:
		c.MaturityDate = parts[1] + parts[2] + parts[3]
	default:
		day, err := date(row, maturityColumn)
		if err != nil {
			return fmt.Errorf("%w; a maturity may also be a month, as 202701 or F27", err)
		}
		c.MaturityDate = strings.ReplaceAll(day.String(), "-", "")
	}
	return nil
}

// advised names the flag that would settle a cell.
func advised(err error, flag string) error {
	if errors.Is(err, csvfile.ErrAmbiguous) {
		return fmt.Errorf("%w, or give %s", err, flag)
	}
	return err
}

func price(row csvfile.Row, c *csvfile.Column) (spec.Price, error) {
	p, err := row.Price(c)
	return p, advised(err, "--decimal")
}

func date(row csvfile.Row, c *csvfile.Column) (spec.Date, error) {
	d, err := row.Date(c)
	return d, advised(err, "--day-first")
}

// identifier may be empty.
func identifier(row csvfile.Row, c *csvfile.Column) (string, error) {
	if row.Text(c) == "" {
		return "", nil
	}
	return row.ID(c)
}

// quantity reads a cell exactly, with its sign.
func quantity(row csvfile.Row, c *csvfile.Column, number func(*csvfile.Column) (string, error)) (q follow.Quantity, err error) {
	text, err := number(c)
	if err != nil {
		return q, advised(err, "--decimal")
	}
	digits, negative := strings.CutPrefix(text, "-")
	if q, err = follow.ParseQuantity(digits); err != nil {
		return q, fmt.Errorf("the %s %s has more than twelve digits or eighteen decimal places", c.Name, textfile.Quote(row.Text(c)))
	}
	if negative {
		q = q.Negated()
	}
	return q, nil
}
