package main

import (
	"net/url"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/tools/ctl"
	"github.com/fixcall/fixcall/spec"
)

func ctlCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ctl",
		Short: "Operate a running venue through its HTTP API",
		Long: `Operate a running venue through its HTTP API, and print its answer as JSON.
The address and the token come from the settings, as they do for serve.`,
		Example: `  fixcall ctl call FRC
  fixcall ctl instrument FRCF28
  fixcall ctl reference FRCF28 -- -0.25`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	settingFlag(cmd.PersistentFlags(), "http", "http.listen", "`address` of the HTTP API (default 127.0.0.1:9880)")
	cmd.PersistentFlags().String("ca", "", "use HTTPS, trusting the certificates in this PEM `file`")

	none := func([]string) (api.None, error) { return api.None{}, nil }
	phase := func(args []string) (api.PhaseChange, error) { return api.PhaseChange{Phase: spec.Phase(args[1])}, nil }
	price := func(args []string) (api.PriceChange, error) { return api.PriceChange{Price: args[1]}, nil }
	advance := func(args []string) (api.ClockChange, error) { return api.ClockChange{Advance: args[0]}, nil }
	cmd.AddCommand(
		apiCommand("instrument SYMBOL", "Show an instrument's phase and prices", "GET /instruments/{}", none),
		apiCommand("phase SYMBOL PHASE", "Move an instrument to closed, continuous, cancel_only, call or halted", "POST /instruments/{}/phase", phase),
		apiCommand("reference SYMBOL PRICE", "Set the price that ties are broken toward", "PUT /instruments/{}/reference", price),
		apiCommand("settlement SYMBOL PRICE", "Set today's settlement price", "PUT /instruments/{}/settlement", price),
		apiCommand("product CODE", "Show a product's blocks and instruments", "GET /products/{}", none),
		apiCommand("call CODE", "Run a product's whole call procedure", "POST /products/{}/call", none),
		apiCommand("product-phase CODE PHASE", "Move every instrument of a product to a phase", "POST /products/{}/phase", phase),
		listCommand("orders", "List the working orders, newest first"),
		apiCommand("cancel ORDER_ID", "Cancel the order with that OrderID (37), as the exchange", "DELETE /orders/{}", none),
		listCommand("trades", "List today's trades, newest first"),
		apiCommand("bust TRADE_ID", "Bust the trade with that SecondaryExecID (527) or UniqueTradeID (6032)", "POST /trades/{}/bust", none),
		apiCommand("limits", "Show the risk limits in force", "GET /limits", none),
		apiCommand("set-limits FILE", "Replace the risk limits with the risk entries of a settings file", "PUT /limits", ctl.Limits),
		apiCommand("preview-limits FILE", "Show what set-limits would change, and change nothing", "POST /limits/preview", ctl.Limits),
		apiCommand("firm FIRM", "Show a firm's positions and its use of its limits", "GET /firms/{}", none),
		apiCommand("kill FIRM", "Block a firm and cancel its orders", "POST /firms/{}/kill", none),
		apiCommand("unkill FIRM", "Lift a firm's block", "DELETE /firms/{}/kill", none),
		apiCommand("position FIRM SYMBOL NET [ACCOUNT]", "Set a position, as when one is carried in", "PUT /firms/{}/positions/{}", ctl.Position),
		positionsCommand(),
		apiCommand("clock", "Show the market time", "GET /clock", none),
		apiCommand("advance DURATION", "Move a frozen clock", "POST /clock", advance),
		apiCommand("alerts", "Show a filter's latest alerts about its upstream", "GET /upstream/alerts", none),
		apiCommand("sessions", "Show the FIX sessions", "GET /sessions", none),
		apiCommand("disconnect SESSION", "Log a session out", "POST /sessions/{}/disconnect", none),
		apiCommand("sequence SESSION NEXT_IN NEXT_OUT", "Log a session out and set its next sequence numbers; - leaves one as it is", "PUT /sessions/{}/sequence", ctl.Sequence),
		apiCommand("reload", "Read the sessions, tokens, certificates, rule files and reference data again", "POST /reload", none),
		apiCommand("reopen", "Take orders again, after fixcall journal restore", "POST /reopen", none),
	)
	return cmd
}

// apiCommand makes a subcommand for a route of [ctl.Send].
func apiCommand[Body any](use, short, route string, body func(args []string) (Body, error)) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short, Args: cobra.RangeArgs(strings.Count(use, " ")-strings.Count(use, "["), strings.Count(use, " ")),
		RunE: func(cmd *cobra.Command, args []string) error {
			client, err := apiClient(cmd)
			if err != nil {
				return err
			}
			content, err := body(args)
			if err != nil {
				return err
			}
			return ctl.Send(cmd.Context(), client, route, args, content, cmd.OutOrStdout())
		},
	}
}

// listCommand makes a subcommand for a paged list, whose flags are the route's parameters.
func listCommand(name, short string) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short, Args: cobra.NoArgs}
	parameters := pflag.NewFlagSet(name, pflag.ContinueOnError)
	parameters.String("firm", "", "only this `firm`'s")
	parameters.String("symbol", "", "only this `instrument`'s")
	parameters.Uint64("before", 0, "go on from the last page's `next`")
	parameters.Uint("limit", 100, "the most entries in the page, up to 1000")
	cmd.Flags().AddFlagSet(parameters)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		client, err := apiClient(cmd)
		if err != nil {
			return err
		}
		query := url.Values{}
		parameters.VisitAll(func(f *pflag.Flag) { query.Set(f.Name, f.Value.String()) })
		return ctl.Send(cmd.Context(), client, "GET /"+name+"?"+query.Encode(), nil, api.None{}, cmd.OutOrStdout())
	}
	return cmd
}

func apiClient(cmd *cobra.Command) (api.Client, error) {
	settings, err := loadSettings(cmd)
	if err != nil {
		return api.Client{}, err
	}
	return ctl.Client(settings.HTTP, cmd.Flag("ca").Value.String())
}
