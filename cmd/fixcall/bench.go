package main

import (
	"errors"
	"fmt"
	"net"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/files/passfile"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/tools/bench"
	"github.com/fixcall/fixcall/internal/tools/ctl"
)

type benchFlags struct {
	bench.Options
	sessions, dropCopies, subscribers int
	prefix, mix, symbol, price        string
	passwordFile, fixCAs              string
	call, remote, json                bool
}

func benchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Put a FIX 4.4 acceptor under load, and measure it",
		Long: `Put a FIX 4.4 acceptor under load, and report its throughput and latency. Latency
runs from when each request was due to be sent. It sends real orders and resets its
sessions' sequence numbers, so use a test venue.`,
		Example: `  fixcall bench --call --sessions 8
  fixcall bench --call --rate 5000 --mix order=6,amend=2,cancel=2`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	settingFlag(flags, "fix", "fix.listen", "`address` of the acceptor (default 127.0.0.1:9878)")
	settingFlag(flags, "comp-id", "fix.comp_id", "the acceptor's `CompID` (default FIXCALL)")
	settingFlag(flags, "http", "http.listen", "`address` of its HTTP API, for --call (default 127.0.0.1:9880)")
	flags.BoolVar(&f.call, "call", false, "first start the instrument's call, through the API")
	flags.IntVar(&f.sessions, "sessions", 1, "how many sessions send requests")
	flags.StringVar(&f.prefix, "session-prefix", "BROKER", "their CompIDs are this `text` and 1, 2, ...")
	flags.IntVar(&f.dropCopies, "drop-copies", 0, "how many of DROPCOPY1, DROPCOPY2, ... read meanwhile")
	flags.IntVar(&f.subscribers, "subscribers", 0, "how many of PRICES1, PRICES2, ... take market data meanwhile")
	flags.IntVar(&f.Window, "window", 512, "how many requests each session keeps unanswered")
	flags.Float64Var(&f.Rate, "rate", 0, "send this many requests a second in all, whatever has been answered")
	flags.DurationVar(&f.Duration, "duration", 5*time.Second, "how long to send for")
	flags.Int64Var(&f.Requests, "requests", 0, "send this many in all, in place of the default duration")
	flags.StringVar(&f.mix, "mix", "order=1", "`weights` of order, amend and cancel")
	flags.StringVar(&f.symbol, "symbol", "", "the `instrument` (default: FRC for January, three years on)")
	flags.StringVar(&f.price, "price", "4.80", "the middle `price`")
	flags.IntVar(&f.Levels, "levels", 100, "how many ticks the prices are spread over")
	flags.BoolVar(&f.Keep, "keep", false, "leave the orders working at the end")
	flags.DurationVar(&f.Patience, "timeout", 30*time.Second, "how long to wait for an answer")
	flags.StringVar(&f.passwordFile, "password-file", "", "`file` with every session's password")
	flags.StringVar(&f.fixCAs, "fix-ca", "", "use TLS for FIX, trusting the certificates in this PEM `file`")
	flags.String("ca", "", "use HTTPS for the API, trusting the certificates in this PEM `file`")
	flags.BoolVar(&f.remote, "allow-remote", false, "allow an address beyond loopback")
	flags.BoolVar(&f.json, "json", false, "print the result as JSON")
	cmd.MarkFlagsMutuallyExclusive("rate", "window")
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command) error {
	settings, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	if f.Requests > 0 && !cmd.Flag("duration").Changed {
		f.Duration = 0
	}
	if err := errors.Join(f.checkLoad(), f.aim(settings), f.Choose(settings, f.symbol, f.price)); err != nil {
		return exitError{code: 2, err: err}
	}
	if f.call {
		client, err := ctl.Client(settings.HTTP, cmd.Flag("ca").Value.String())
		if err == nil {
			err = bench.StartCall(cmd.Context(), client, f.Instrument.Symbol)
		}
		if err != nil {
			return err
		}
	}
	cmd.PrintErrf("sending %s orders to %s at %s\n", f.Instrument.Symbol, f.CompID, f.Address)
	result, err := bench.Run(untilInterrupted(cmd), f.Options)
	if result.Requests > 0 {
		err = errors.Join(err, result.Print(cmd.OutOrStdout(), f.json))
	}
	if err == nil && result.Refused == result.Requests {
		err = errors.New("no request was accepted")
	}
	return err
}

func (f *benchFlags) checkLoad() (err error) {
	const most = 1 << 14
	switch {
	case f.sessions < 1 || f.sessions > most || min(f.dropCopies, f.subscribers) < 0 || max(f.dropCopies, f.subscribers) > most:
		return fmt.Errorf("--sessions must be from 1 to %d, and --drop-copies and --subscribers from 0", most)
	case f.Window < 1 || f.Window > most:
		return fmt.Errorf("--window is %d; it must be from 1 to %d", f.Window, most)
	case f.Rate != 0 && !(f.Rate >= 0.01 && f.Rate <= 1e8):
		return fmt.Errorf("--rate is %g; it must be from 0.01 to 100000000", f.Rate)
	case f.Requests < 0 || f.Duration < 0 || f.Requests == 0 && f.Duration == 0 || f.Patience <= 0:
		return errors.New("--duration, --requests and --timeout must be above zero")
	case f.Levels < 1 || f.Levels > 10_000_000:
		return fmt.Errorf("--levels is %d; it must be from 1 to 10000000", f.Levels)
	}
	f.Traders, f.DropCopies, f.Subscribers = numbered(f.prefix, f.sessions), numbered("DROPCOPY", f.dropCopies), numbered("PRICES", f.subscribers)
	f.Mix, err = bench.ParseMix(f.mix)
	return err
}

func numbered(prefix string, count int) (names []string) {
	for n := range count {
		names = append(names, prefix+strconv.Itoa(n+1))
	}
	return names
}

func (f *benchFlags) aim(settings *config.Settings) (err error) {
	f.Address, f.CompID = string(settings.FIX.Listen), string(settings.FIX.CompID)
	if !f.remote && (!settings.FIX.Listen.Loopback() || f.call && !settings.HTTP.Listen.Loopback()) {
		return errors.New("an address is beyond loopback; --allow-remote confirms that it is a venue you may load")
	}
	if f.Password, err = passfile.Verbatim(f.passwordFile); err != nil {
		return fmt.Errorf("--password-file: %w", err)
	}
	if f.fixCAs != "" {
		if f.TLS, err = server.Trusting(f.fixCAs); err != nil {
			return err
		}
		f.TLS.ServerName, _, _ = net.SplitHostPort(f.Address)
	}
	return nil
}
