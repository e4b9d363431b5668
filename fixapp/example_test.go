package fixapp_test

import (
	"errors"
	"fmt"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/validate"
)

// oms stands for your own application.
type oms struct{ quickfix.Application }

func (oms) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func ExampleScreen() {
	// Give app to quickfix.NewInitiator or quickfix.NewAcceptor in place of your own.
	app := fixapp.Screen(oms{}, fixapp.ScreenOptions{
		Now: func() time.Time { return time.Date(2026, time.March, 9, 13, 0, 0, 0, time.UTC) },
	})

	for _, price := range []string{"4.805", "4.80"} {
		order := quickfix.NewMessage()
		order.Header.SetString(35, "D")
		order.Body.SetString(11, "A-1").SetString(55, "FRCF28").SetString(54, "1").SetString(38, "50").SetString(40, "2").SetString(44, price)

		// This is the call that quickfix.SendToTarget makes, and whose error it returns.
		err := app.ToApp(order, quickfix.SessionID{})
		if refusal, ok := errors.AsType[*validate.Refusal](err); ok {
			fmt.Println(refusal.Code, "-", refusal.Text)
		} else {
			fmt.Println(price, "is sent")
		}
	}
	// Output:
	// OFF_TICK - 4.805 is not a multiple of FRCF28's tick 0.01; nearest are 4.80 and 4.81
	// 4.80 is sent
}
