// Runs Rhino or Porcupine for perf/compare, which has made the audio 16 kHz raw samples.
//
//     node picovoice.js PACKAGES rhino CONTEXT.rhn RAW...
//     node picovoice.js PACKAGES porcupine PHRASE RAW...
//
// Prints one JSON object: `results`, with an item for each file, and `cpu_s`, the CPU time inside the engine's calls.
"use strict";
const { readFileSync } = require("node:fs");
const { resolve } = require("node:path");

const RATE = 16000;

// As in Picovoice's own benchmark for Rhino, and Porcupine's default unless SENSITIVITY is set.
const RHINO_SENSITIVITY = 0.75;
const PORCUPINE_SENSITIVITY = Number(process.env.SENSITIVITY ?? 0.5);

const [packages, engineName, task, ...files] = process.argv.slice(2);
const folder = resolve(packages, "node_modules", "@picovoice", `${engineName}-node`);
const Engine = require(folder);
let microseconds = 0;

// A file's whole frames. Silence follows, since the engines decide only some time after the speech.
function framesOf(file, frameLength, silentSeconds) {
  const padded = new Uint8Array(Buffer.concat([readFileSync(file), Buffer.alloc(2 * RATE * silentSeconds)]));
  const count = Math.floor(padded.length / 2 / frameLength);
  return Array.from({ length: count }, (_, i) => new Int16Array(padded.buffer, 2 * i * frameLength, frameLength));
}

function timed(work) {
  const start = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(start);
  microseconds += user + system;
  return value;
}

const engines = {
  rhino: {
    open: () => new Engine(resolve(task), RHINO_SENSITIVITY),
    hear(engine, file) {
      const frames = framesOf(file, engine.frameLength, 2);
      const ended = timed(() => frames.some((frame) => engine.process(frame)));
      const { isUnderstood = false, intent = null, slots = {} } = ended ? engine.getInference() : {};
      return { accepted: isUnderstood, text: "", intent, slots };
    },
  },
  porcupine: {
    open: () => new Engine([`${folder}/resources/keyword_files/linux/${task}_linux.ppn`], [PORCUPINE_SENSITIVITY]),
    hear(engine, file) {
      const frames = framesOf(file, engine.frameLength, 0.5);
      return { detections: timed(() => frames.filter((frame) => engine.process(frame) >= 0).length) };
    },
  },
};

// A new engine for each file, so that nothing carries over. Making it is not timed.
const results = files.map((file) => {
  const engine = engines[engineName].open();
  const result = engines[engineName].hear(engine, file);
  engine.release();
  return result;
});
console.log(JSON.stringify({ results, cpu_s: microseconds / 1e6 }));
