import { rmSync } from "node:fs";
import { machine } from "./chosen";
import { projectFolder } from "./machine";

export default function tearDown(): void {
  machine.tearDown();
  rmSync(projectFolder(), { recursive: true, force: true });
}
