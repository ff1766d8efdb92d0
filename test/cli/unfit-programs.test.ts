// Programs that cannot load the layer: 32-bit ones, and those linked to musl.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { DIST } from "../../scripts/paths";
import { OWN_FILES } from "../../src/system/package-files";
import { MISTAKES, Sandbox } from "./sandbox";

const SHIM = join(DIST, OWN_FILES.shim);

function withLoader(compiler: string): Sandbox {
  const box = new Sandbox();
  execFileSync(compiler, [join(__dirname, "programs/loads_layer.c"), "-o", box.path("game")]);
  return box;
}

/** Not every kernel starts such a program, so commands only name it. */
function withNarrowProgram(text: string): Sandbox {
  const box = new Sandbox();
  const source = box.write("narrow.c", `const char name[] = "${text}"; void _start(void) {}`);
  execFileSync("clang", ["--target=i686-linux-gnu", "-c", source, "-o", box.path("narrow")]);
  return box;
}

test("a musl program runs on without the layer, and run and doctor say why", () => {
  const box = withLoader("musl-gcc");
  expect(box.run(["./game", SHIM])).toMatchObject({
    status: 2,
    stdout: "Vulkan goes on without the layer\n",
    stderr: expect.stringContaining("./game was not checked: it is linked to musl"),
  });
  expect(box.vkpool("doctor", "./game")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("FAIL  program: ./game is linked to musl"),
  });
});

test("the same program with glibc loads it", () => {
  const box = withLoader("gcc");
  expect(box.execute("./game", [SHIM]).stdout).toBe("Vulkan has the layer\n");
  expect(box.vkpool("doctor", "./game").status).toBe(0);
});

test("a 32-bit program is named, and fails the run if nothing else was checked", () => {
  const box = withNarrowProgram("libvulkan.so.1");
  const stderr = expect.stringContaining("./narrow was not checked: it is a 32-bit program");
  expect(box.run(["sh", "-c", "true ./narrow"])).toMatchObject({ status: 2, stderr });
  const beside = `true ./narrow; '${MISTAKES}' record`;
  expect(box.run(["sh", "-c", beside])).toMatchObject({ status: 0, stderr });
});

test("a 32-bit tool that knows nothing of Vulkan is not", () => {
  const { stderr } = withNarrowProgram("launcher").run(["sh", "-c", "true ./narrow"]);
  expect(stderr).not.toContain("narrow was not checked");
});
