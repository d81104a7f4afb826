package cli

import "os"

// A browser, where the playground runs the command, has no SIGHUP and no SIGPIPE.
var interruptions = []os.Signal{os.Interrupt}

func ignorePipeSignal() {}
