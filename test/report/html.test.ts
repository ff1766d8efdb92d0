import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { renderHtml } from "../../src/formats/html/page";
import type { Report } from "../../src/findings/report";
import { scratchFolder } from "../cli/scratch";
import { HOSTILE, finding, hostileReport, reportOf, timeline } from "./samples";

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(":");
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const path =
    process.env.CHROME_BIN ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (path === undefined) throw new Error("Chromium is missing: install it, or set CHROME_BIN");
  return path;
}

let browser: Browser;
/** Errors on the page, and requests for anything but itself. */
let troubles: string[];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium() });
});
afterAll(() => browser.close());
afterEach(() => expect(troubles).toEqual([]));

async function open(report: Report, javaScriptEnabled = true): Promise<Page> {
  const path = join(scratchFolder(), "report.html");
  writeFileSync(path, renderHtml(report));
  const page = await browser.newPage({ javaScriptEnabled });
  troubles = [];
  page.on("pageerror", ({ message }) => troubles.push(message));
  // What a browser warns of changes with its version.
  page.on("console", (message) => message.type() === "warning" || troubles.push(message.text()));
  page.on(
    "request",
    (request) => request.url().endsWith("report.html") || troubles.push(request.url()),
  );
  await page.goto(`file://${path}`);
  return page;
}

test("the timeline shows the missing wait, even with scripts forbidden", async () => {
  const page = await open(reportOf([finding({ timeline: timeline("frames") })]), false);
  const edges = async (selector: string) => {
    const rectangle = page.locator(selector);
    const [x, width] = await Promise.all(
      ["x", "width"].map(async (name) => Number(await rectangle.getAttribute(name))),
    );
    return { left: x!, right: x! + width! };
  };
  const lineAt = async (kind: string) =>
    Number(await page.locator(`.mark.${kind} line`).last().getAttribute("x1"));
  expect(await page.locator("svg").isVisible()).toBe(true);
  expect((await edges(".other .pending rect")).right).toBeCloseTo(await lineAt("wait"), 0);
  const unproven = await edges(".involved .pending rect");
  expect(unproven.left).toBe(await lineAt("submit"));
  expect(unproven.right).toBeGreaterThan(await lineAt("offending"));
});

test("10,000 findings can be paged, filtered and opened", async () => {
  const findings = Array.from({ length: 10_000 }, (_, line) =>
    finding({
      line,
      rule: `rule-${line % 10}`,
      help: `help ${line}`,
      timeline: timeline(`pool "${Math.floor(line / 100)}"`),
    }),
  );
  const page = await open(reportOf(findings));
  const shown = page.locator(".finding:not([hidden])");
  await page.click("#more");
  expect(await page.textContent("#count")).toBe("Showing 200 of 10000");
  await page.selectOption("#rule", "rule-9");
  expect(await page.textContent("#count")).toBe("Showing 100 of 1000");
  await page.selectOption("#pool", 'pool "99"');
  expect(await shown.count()).toBe(10);
  await page.fill("#search", "DRAW.c:9999");
  await shown.locator("summary").click();
  await shown.locator("svg").waitFor();
  expect(await shown.textContent()).toContain("help 9999");
});

test("hostile names stay text, in packed findings too", async () => {
  const report = hostileReport();
  const page = await open({ ...report, findings: Array(101).fill(report.findings[0]) });
  await page.selectOption("#pool", { index: 1 });
  await page.click("#more");
  const last = page.locator(".finding").last();
  await last.locator("summary").click();
  expect(await last.locator("figcaption").first().textContent()).toContain("</script><img src=x");
  for (const part of [".lane title", ".work title", ".semaphore title", ".marks li"])
    expect(await last.locator("figure").last().locator(part).textContent()).toContain(
      "</script><img src=x",
    );
  expect(await page.locator("img, a").count()).toBe(0);
  expect(await page.title()).toBe("vkpool: 101 errors, and 1 process died");
});

test("the timeline shows an object's life below the buffers, on the same calls", async () => {
  const steps = [
    { call: 1, state: "alive", event: "created" },
    { call: 8, state: "destroyed", event: "vkDestroyBuffer" },
  ] as const;
  const objects = [{ label: 'buffer "staging"', steps: [...steps] }];
  const page = await open(reportOf([finding({ timeline: { ...timeline("frames"), objects } })]));
  const rows = page.locator("svg .buffer");
  expect(await rows.last().locator(".label").textContent()).toContain('buffer "staging"');
  expect(await rows.last().locator(".destroyed rect").getAttribute("x")).toBe(
    await page.locator(".mark.wait line").getAttribute("x1"),
  );
  expect(await page.locator(".legend .alive").isVisible()).toBe(true);
});

test("the timeline shows a closed scope up to its end, and an open one past the call", async () => {
  const scopes = [
    { label: "dynamic rendering", from: 3, to: 8 },
    { label: 'label "shadows"', from: 6 },
  ];
  const page = await open(reportOf([finding({ timeline: { ...timeline("frames"), scopes } })]));
  const numberOf = async (selector: string, index: number, name: string) =>
    Number(await page.locator(selector).nth(index).getAttribute(name));
  const bar = async (index: number) => {
    const left = await numberOf("svg .open rect", index, "x");
    return { left, right: left + (await numberOf("svg .open rect", index, "width")) };
  };
  const [closed, stillOpen] = [await bar(0), await bar(1)];
  expect(await page.locator("svg .buffer:has(.open) .label title").allTextContents()).toEqual(
    scopes.map(({ label }) => label),
  );
  expect(closed.left).toBe(await numberOf(".mark.submit line", 0, "x1"));
  expect(closed.right).toBeCloseTo(await numberOf(".mark.wait line", 0, "x1"), 0);
  expect(stillOpen.left).toBe(await numberOf(".mark.submit line", 1, "x1"));
  expect(stillOpen.right).toBeGreaterThan(await numberOf(".mark.offending line", 0, "x1"));
  expect(await page.locator(".legend .open").isVisible()).toBe(true);
});

test("a hostile label of a scope stays text, whole and shortened", async () => {
  const scopes = [`</title></text></svg>${HOSTILE}`, "<a href=x>b</a>"].map((label) => ({
    label,
    from: 5,
  }));
  const page = await open(reportOf([finding({ timeline: { ...timeline("frames"), scopes } })]));
  const labels = await page.locator("svg .buffer:has(.open) .label").allTextContents();
  expect(labels).toEqual([
    expect.stringMatching(
      /^<\/title><\/text><\/svg><\/script><img src=x.*<\/title><\/text><\/svg…$/s,
    ),
    "<a href=x>b</a>".repeat(2),
  ]);
  expect(await page.locator("img, svg a").count()).toBe(0);
  expect(await page.title()).not.toContain("owned");
});

test("an arrow leads from each signal to its wait, across the lanes of queues", async () => {
  const queueTimeline = {
    queues: [
      { label: "compute", calls: [{ call: 2, text: "vkQueueSubmit" }] },
      {
        label: "graphics",
        calls: [
          { call: 4, text: 'vkQueueBindSparse with fence "Submit"' },
          { call: 6, text: "vkQueuePresentKHR" },
        ],
      },
    ],
    semaphores: [
      { label: "simulated", from: 2, to: 4 },
      { label: "bound", from: 4, to: 6, involved: true },
    ],
  };
  const page = await open(reportOf([finding({ queueTimeline })]), false);
  const dots = await Promise.all(
    (await page.locator(".work circle").all()).map(async (dot) =>
      [await dot.getAttribute("cx"), await dot.getAttribute("cy")].join(" "),
    ),
  );
  const arrows = await Promise.all(
    (await page.locator(".semaphore path").all()).map(async (path) =>
      /^M(.*)Q\S+ \S+ (.*)$/.exec(await path.getAttribute("d")).slice(1),
    ),
  );
  expect(arrows).toEqual([dots.slice(0, 2), dots.slice(1)]);
  expect(new Set(dots.map((dot) => dot.split(" ")[1])).size).toBe(2);
  expect(await page.locator(".work text").allTextContents()).toEqual(["submit", "bind", "present"]);
  expect(await page.locator(".semaphore.involved title").textContent()).toMatch(/^bound:/);
  expect(await page.locator(".marks li").first().textContent()).toBe(
    "simulated: signalled by call 2, awaited by call 4",
  );
});
