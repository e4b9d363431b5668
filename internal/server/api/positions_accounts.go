package api

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// A position on an account that is misread leaves the real one's limit free, so a file's accounts are held to the limits'.

// mostDoubts bounds the notices about accounts.
const mostDoubts = 20

// namedAccounts is those that the limits name, and the firms that have a list of them. No firm stands for each.
type namedAccounts struct {
	named  map[risk.Holding]bool
	listed map[risk.Firm]bool
}

func accountsIn(limits []risk.Limit) namedAccounts {
	n := namedAccounts{map[risk.Holding]bool{}, map[risk.Firm]bool{}}
	for i := range limits {
		l := &limits[i]
		if l.Account != "" {
			n.named[risk.Holding{Firm: l.Firm, Account: risk.Account(l.Account)}] = true
		}
		if l.Accounts != nil {
			n.listed[l.Firm] = true
			for _, account := range *l.Accounts {
				n.named[risk.Holding{Firm: l.Firm, Account: risk.Account(account)}] = true
			}
		}
	}
	return n
}

func (n namedAccounts) has(firm risk.Firm, account string) bool {
	account = risk.Account(account)
	return n.named[risk.Holding{Firm: firm, Account: account}] || n.named[risk.Holding{Account: account}]
}

// accountOf undoes a spreadsheet's way with digits, unless the limits name the account as it is written.
func (f *positionsFile) accountOf(row csvfile.Row, firm risk.Firm) (account string, err error) {
	if row.Text(csvfile.Account) != "" {
		if account, err = row.ID(csvfile.Account); err != nil {
			return "", err
		}
	}
	if account == risk.Each || strings.ContainsFunc(account, unicode.IsControl) {
		return "", fmt.Errorf("%s is not an account; give one, or leave the cell empty for orders that name none", textfile.Quote(account))
	}
	if !f.accounts.has(firm, account) {
		account = csvfile.Key(account)
	}
	switch {
	case f.accounts.has(firm, account):
	case strings.ContainsFunc(account, func(r rune) bool { return r > unicode.MaxASCII }):
		f.doubt(row, account, "no limit names; if that is not its spelling, save the file as UTF-8")
	case f.accounts.listed[firm] || f.accounts.listed[""]:
		f.doubt(row, account, "is in none of the firm's lists of accounts")
	}
	return account, nil
}

func (f *positionsFile) doubt(row csvfile.Row, account, why string) {
	if f.doubts++; f.doubts <= mostDoubts {
		f.notices = append(f.notices, fmt.Sprintf("warning: line %d: the account was read as %s, which %s", row.Line, textfile.Quote(account), why))
	}
}
