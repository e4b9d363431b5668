//go:build !linux

package main

func askForHugePages() {}

func spent() (_ cpuTime, known bool) { return cpuTime{}, false }
