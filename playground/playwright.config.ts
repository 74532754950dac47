import { defineConfig } from "@playwright/test";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const {
  CHROMIUM,
  FIREFOX,
  PATH = "",
  PATIENCE = "120",
  PORT = "8713",
  PYTHON = "python3",
} = process.env;
const onPath = (...names: string[]) =>
  names
    .flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
// The page lies in a subfolder, as on most static hosts.
const baseURL = `http://127.0.0.1:${PORT}/playground/`;

export default defineConfig({
  testDir: "tests",
  outputDir: "../build/playground-tests",
  reporter: "list",
  workers: 1,
  // These end a hang, and are no measure of speed.
  timeout: 600_000,
  expect: { timeout: Number(PATIENCE) * 1000 },
  use: { baseURL },
  projects: [
    {
      name: "chromium",
      use: {
        launchOptions: {
          executablePath: CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome"),
          args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
        },
      },
    },
    // This channel drives an ordinary Firefox, by WebDriver BiDi. package.json pins Playwright, since
    // 1.66 sends a command that Firefox ESR lacks.
    {
      name: "firefox",
      use: {
        browserName: "firefox",
        channel: "moz-firefox",
        launchOptions: {
          executablePath: FIREFOX ?? onPath("firefox-esr", "firefox"),
        },
      },
    },
  ],
  webServer: {
    command: `"${PYTHON}" tests/server.py ${PORT} ../build`,
    url: baseURL,
    stderr: "ignore",
  },
});
