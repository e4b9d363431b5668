package settle

import (
	"maps"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// key is the same for every spelling of an account. A firm, which may stand before
// it or alone, has only the one.
func (d *Day) key(account string) string {
	if d.firms[account] {
		return account
	}
	at := strings.LastIndexByte(account, '/') + 1
	return account[:at] + csvfile.Key(account[at:])
}

// oneSpelling gives each account a single name, the shortest of its spellings, and says where it had several.
func (d *Day) oneSpelling(notices remarks) {
	var accounts []*string
	for i := range d.carried {
		accounts = append(accounts, &d.carried[i].Account)
	}
	for i := range d.trades {
		accounts = append(accounts, &d.trades[i].Account)
	}
	names := map[string]string{}
	for _, account := range accounts {
		names[*account] = ""
	}
	spellings := slices.Sorted(maps.Keys(names))
	slices.SortStableFunc(spellings, func(a, b string) int { return len(a) - len(b) })
	byKey := map[string]string{}
	for _, spelling := range spellings {
		key := d.key(spelling)
		if name, met := byKey[key]; met {
			notices.add("the accounts %s and %s are settled as one, %[1]s", textfile.Quote(name), textfile.Quote(spelling))
		} else {
			byKey[key] = spelling
		}
		names[spelling] = byKey[key]
		if firm, account, _ := strings.Cut(key, "/"); d.firms[firm] && byKey[account] != "" && !d.firms[account] {
			notices.add("the accounts %s and %s are settled apart; if they are one, write it with its firm", textfile.Quote(byKey[account]), textfile.Quote(spelling))
		}
	}
	for _, account := range accounts {
		*account = names[*account]
	}
}
