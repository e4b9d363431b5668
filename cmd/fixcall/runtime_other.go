//go:build !linux

package main

import "time"

func askForHugePages() {}

func userTime() (_ time.Duration, known bool) { return 0, false }
