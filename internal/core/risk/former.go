package risk

import (
	"time"

	"github.com/fixcall/fixcall/validate"
)

// Admit is the first half of [Desk.Vet].
func (d *Desk) Admit(h Holding, received time.Time) *validate.Refusal {
	h.Account = Account(h.Account)
	t := trial{Proposal: &Proposal{Holding: h, Received: received}, firm: d.firm(h.Firm)}
	t.admit(d.index.covering(nil, &h))
	return t.refusal
}

// Check is the second half of [Desk.Vet].
func (d *Desk) Check(p *Proposal) *validate.Refusal {
	p.Account = Account(p.Account)
	t := trial{Proposal: p, firm: d.firm(p.Firm)}
	return t.check(d.index.covering(nil, &p.Holding), time.Time{})
}
