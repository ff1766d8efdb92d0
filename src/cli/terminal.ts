/** A mistake that the user can mend. Its message is printed, and the exit status is 2. */
export class UsageError extends Error {}

export const ExitStatus = { Clean: 0, Findings: 1, NotValidated: 2 } as const;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** An error's message, without the code and the system call that Node puts around it. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
