// Runs a command of the bundle, and adds the bytecode of the functions that it ran to what the launcher keeps.
import launcher from "../dist/bin/plimsoll.js";

process.on("exit", launcher.keep);
launcher.start();
