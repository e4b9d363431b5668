// Package harness runs the fixcall binary for the black-box tests, and plays
// those who talk to it: a FIX client, a broker's OMS under load and its auditor,
// a scripted peer, and a site with NATS servers.
//
// It shares no FIX code with the program, so that a fault cannot hide on both
// sides. Messages are written with | for SOH.
package harness
