// Command oms stands in for an OMS in the manual's first hour. It is a stock
// QuickFIX/Go initiator that sends one limit order, or none, and prints its reports.
//
//	oms SETTINGS [buy|sell QUANTITY SYMBOL PRICE]
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/quickfixgo/quickfix"
	filelog "github.com/quickfixgo/quickfix/log/file"
	"github.com/quickfixgo/quickfix/store/file"
)

var sides = map[string]string{"buy": "1", "sell": "2"}

func main() {
	log.SetFlags(0)
	if n := len(os.Args); n != 2 && (n != 6 || sides[os.Args[2]] == "") {
		log.Fatal("usage: oms SETTINGS [buy|sell QUANTITY SYMBOL PRICE]")
	}
	if err := run(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
}

func run(settingsFile string, order []string) error {
	text, err := os.Open(settingsFile)
	if err != nil {
		return err
	}
	settings, err := quickfix.ParseSettings(text)
	if err != nil {
		return err
	}
	logs, err := filelog.NewLogFactory(settings)
	if err != nil {
		return err
	}
	app := &application{loggedOn: make(chan quickfix.SessionID, 1), reported: make(chan struct{}, 1)}
	initiator, err := quickfix.NewInitiator(app, file.NewStoreFactory(settings), settings, logs)
	if err == nil {
		err = initiator.Start()
	}
	if err != nil {
		return err
	}
	defer initiator.Stop()

	const patience, quiet = 30 * time.Second, time.Second
	select {
	case id := <-app.loggedOn:
		if len(order) > 0 {
			err = quickfix.SendToTarget(newOrder(order[0], order[1], order[2], order[3]), id)
		}
	case <-time.After(patience):
		err = errors.New("could not log on; the event log in FileLogPath says why")
	}
	for wait := patience; err == nil; wait = quiet {
		select {
		case <-app.reported:
		case <-time.After(wait):
			return nil
		}
	}
	return err
}

func newOrder(side, quantity, symbol, price string) *quickfix.Message {
	m, now := quickfix.NewMessage(), time.Now()
	m.Header.SetString(35, "D")
	m.Body.SetString(11, strconv.FormatInt(now.UnixMilli(), 36)).SetString(54, sides[side]).SetString(38, quantity).
		SetString(55, symbol).SetString(40, "2").SetString(44, price).SetField(60, quickfix.FIXUTCTimestamp{Time: now})
	return m
}

type application struct {
	loggedOn chan quickfix.SessionID
	reported chan struct{}
}

func (a *application) OnLogon(id quickfix.SessionID) { signal(a.loggedOn, id) }

func (a *application) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if !m.IsMsgTypeOf("8") {
		return nil
	}
	fields := []string{"35=8"}
	for _, tag := range []quickfix.Tag{150, 39, 55, 32, 31, 151, 58} {
		if value, err := m.Body.GetString(tag); err == nil {
			fields = append(fields, fmt.Sprintf("%d=%s", tag, value))
		}
	}
	fmt.Println(strings.Join(fields, " "))
	signal(a.reported, struct{}{})
	return nil
}

func signal[T any](to chan T, value T) {
	select {
	case to <- value:
	default:
	}
}

func (*application) OnCreate(quickfix.SessionID)                       {}
func (*application) OnLogout(quickfix.SessionID)                       {}
func (*application) ToAdmin(*quickfix.Message, quickfix.SessionID)     {}
func (*application) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }
func (*application) FromAdmin(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError {
	return nil
}
