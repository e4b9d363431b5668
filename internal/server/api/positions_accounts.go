package api

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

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

// garbled matches what other code pages mostly become in Windows-1252: a sign, or a run of accented letters.
var garbled = regexp.MustCompile(`[^[:ascii:]À-ÖØ-öø-ÿºª]|[^[:ascii:]]{3}`)

// inCodePage reports whether a file is text that is not Unicode. Its reader will report any other fault.
func inCodePage(content []byte) bool {
	in, err := textfile.Decode(bytes.NewReader(content))
	if err != nil || textfile.IsArchive(in) {
		return false
	}
	for {
		if r, size, err := in.ReadRune(); err != nil || r == utf8.RuneError && size == 1 {
			return err == nil
		}
	}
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
	case f.codePage && garbled.MatchString(account):
		return "", fmt.Errorf("the file is not UTF-8, and as Windows-1252 the account is %s, which looks garbled; save it as UTF-8", textfile.Quote(account))
	case f.codePage && strings.ContainsFunc(account, func(r rune) bool { return r > unicode.MaxASCII }):
		f.doubt(row, account, "is its spelling in Windows-1252; if that is wrong, save the file as UTF-8")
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
