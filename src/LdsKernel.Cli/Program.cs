using LdsKernel.Cli;

using var signals = new Signals();
return Tool.Run(args, Terminal.OfProcess(), signals.Interrupted);
