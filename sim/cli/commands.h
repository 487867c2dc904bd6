/* Every command, in the order of the help. COMMAND(x) stands for the struct command x_command.
 * The file is included wherever the list is needed, so it has no guard. */
COMMAND(run)
COMMAND(check)
COMMAND(list)
COMMAND(serve)
COMMAND(monitor)
COMMAND(new)
COMMAND(verify)
COMMAND(explore)
COMMAND(fit)
COMMAND(replay)
COMMAND(gui)
COMMAND(doctor)
