package harness

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/quickfixgo/quickfix"
	"github.com/quickfixgo/quickfix/datadictionary"

	"github.com/fixcall/fixcall"
)

// EntryPointDictionary is the one that the program prints for that dialect's clients.
var EntryPointDictionary = sync.OnceValue(func() *datadictionary.DataDictionary { return parseDictionary(fixcall.EntryPoint()) })

// B3Dictionary is B3's own, from the folder that B3_FILES names. It is nil without that.
var B3Dictionary = sync.OnceValue(func() *datadictionary.DataDictionary {
	folder := os.Getenv("B3_FILES")
	if folder == "" {
		return nil
	}
	xml, err := os.ReadFile(filepath.Join(folder, "FIX44Entrypoint.xml"))
	if err != nil {
		panic(err)
	}
	return parseDictionary(strings.Replace(string(xml), "<fix ", `<fix type="FIX" `, 1)) // which QuickFIX/Go needs
})

func parseDictionary(xml string) *datadictionary.DataDictionary {
	d, err := datadictionary.ParseSrc(strings.NewReader(xml))
	if err != nil {
		panic(err)
	}
	return d
}

// Validate holds a message to a dictionary with QuickFIX/Go's validator, at its strictest.
func Validate(m Message, dictionary *datadictionary.DataDictionary) error {
	parsed := quickfix.NewMessage()
	if err := quickfix.ParseMessageWithDataDictionary(parsed, bytes.NewBufferString(SOH(string(m))), nil, dictionary); err != nil {
		return err
	}
	strict := quickfix.ValidatorSettings{CheckFieldsOutOfOrder: true, RejectInvalidMessage: true, CheckUserDefinedFields: true}
	if reject := quickfix.NewValidator(strict, dictionary, nil).Validate(parsed); reject != nil {
		return reject
	}
	return nil
}

// extensions is the types that B3's order entry lacks, and that come only to who asks for
// them: market data, a status request, the answer to FIX 4.4's mass cancel, and News.
var extensions = []string{"V", "W", "X", "Y", "e", "f", "x", "y", "H", "r", "B"}

// HoldToB3 fails the test if B3's dictionary, where there is one, refuses a message.
func HoldToB3(t testing.TB, m Message) {
	t.Helper()
	if B3Dictionary() == nil || slices.Contains(extensions, m.Get(35)) {
		return
	}
	if err := Validate(m, B3Dictionary()); err != nil {
		t.Fatalf("B3's dictionary refuses a message: %v\n%s", err, m)
	}
}
