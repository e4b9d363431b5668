package follow

import (
	"cmp"
	"strings"
)

// Contract is every field by which a venue says what was traded. Any may be empty.
type Contract struct {
	Symbol string `json:"symbol,omitempty"`
	Suffix string `json:"suffix,omitempty"`
	// Type is the kind of security, such as FUT or OPT, and CFI its ISO 10962 code.
	Type string `json:"security_type,omitempty"`
	CFI  string `json:"cfi,omitempty"`
	// Maturity is a month, perhaps with a day or a week, and MaturityDate a day.
	Maturity     string `json:"maturity,omitempty"`
	MaturityDate string `json:"maturity_date,omitempty"`
	// Right is "put" or "call". Strike has no trailing zeros, and Version tells an adjusted series from its original.
	Right      string `json:"right,omitempty"`
	Strike     string `json:"strike,omitempty"`
	Version    string `json:"version,omitempty"`
	SecurityID string `json:"security_id,omitempty"`
	IDSource   string `json:"id_source,omitempty"`
	Exchange   string `json:"exchange,omitempty"`
	Currency   string `json:"currency,omitempty"`
	// Description is kept only where no id or maturity says more.
	Description string `json:"description,omitempty"`
}

func (c *Contract) fields() [14]*string {
	return [...]*string{
		&c.Symbol, &c.Suffix, &c.Type, &c.CFI, &c.Maturity, &c.MaturityDate, &c.Right, &c.Strike, &c.Version,
		&c.SecurityID, &c.IDSource, &c.Exchange, &c.Currency, &c.Description,
	}
}

// Agrees reports whether the two could be one contract: no field that both have differs.
func (c Contract) Agrees(other Contract) bool {
	theirs := other.fields()
	for i, field := range c.fields() {
		if *field != "" && *theirs[i] != "" && *field != *theirs[i] {
			return false
		}
	}
	return true
}

// Over fills the fields that it leaves out from another.
func (c Contract) Over(other Contract) Contract {
	theirs := other.fields()
	for i, field := range c.fields() {
		*field = cmp.Or(*field, *theirs[i])
	}
	return c
}

// String is the fields that it has, with spaces between.
func (c Contract) String() string {
	var stated []string
	for _, field := range c.fields() {
		if *field != "" {
			stated = append(stated, *field)
		}
	}
	return strings.Join(stated, " ")
}
