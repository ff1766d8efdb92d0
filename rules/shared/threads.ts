import { wording, type CallSite } from "../../src";

export const callOnThread = ({ command, thread }: CallSite): string =>
  `${command} on thread ${wording.threadLabel(thread)}`;
