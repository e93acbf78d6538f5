-- A database as format 1 wrote it. Never edit it: every later release must open it and finish its runs.
PRAGMA application_id = 1400139875;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE bundles (
  hash TEXT PRIMARY KEY,
  code TEXT NOT NULL
) STRICT;
INSERT INTO "bundles" VALUES('af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46','module.exports = require("stepchart:chart-compiler/1")(JSON.parse("{\"meta\":{\"events\":{\"stop\":{}}},\"initial\":\"writing\",\"on\":{\"stop\":\".stopped\"},\"states\":{\"writing\":{\"invoke\":{\"src\":\"instruction\",\"input\":{\"text\":\"Write it.\"},\"onDone\":\"approving\"}},\"approving\":{\"invoke\":{\"src\":\"approval\",\"input\":{\"text\":\"Ship {{ steps.writing }}?\"},\"onDone\":\"announcing\",\"onError\":\"writing\"},\"after\":{\"3155760000000\":\"stopped\"}},\"announcing\":{\"invoke\":{\"src\":\"instruction\",\"input\":{\"text\":\"Announce it.\"},\"onDone\":\"shipped\"}},\"shipped\":{\"type\":\"final\"},\"stopped\":{\"invoke\":{\"src\":\"instruction\",\"input\":{\"text\":\"Tidy up.\"},\"onDone\":\"shipped\"}}}}"));
');
INSERT INTO "bundles" VALUES('0d6c15e5881ab39b45b30a9fe079d0fc7f5c3e0775f9e6c1fe0fe9bf4ae6ad61','"use strict";
var __defProp = Object.defineProperty;
var __getOwnPropDesc = Object.getOwnPropertyDescriptor;
var __getOwnPropNames = Object.getOwnPropertyNames;
var __hasOwnProp = Object.prototype.hasOwnProperty;
var __export = (target, all) => {
  for (var name in all)
    __defProp(target, name, { get: all[name], enumerable: true });
};
var __copyProps = (to, from, except, desc) => {
  if (from && typeof from === "object" || typeof from === "function") {
    for (let key of __getOwnPropNames(from))
      if (!__hasOwnProp.call(to, key) && key !== except)
        __defProp(to, key, { get: () => from[key], enumerable: !(desc = __getOwnPropDesc(from, key)) || desc.enumerable });
  }
  return to;
};
var __toCommonJS = (mod) => __copyProps(__defProp({}, "__esModule", { value: true }), mod);

// hello.ts
var hello_exports = {};
__export(hello_exports, {
  default: () => hello_default
});
module.exports = __toCommonJS(hello_exports);
var import_stepchart = require("stepchart");
var import_xstate = require("xstate");
var params = {
  type: "object",
  properties: {
    names: {
      type: "array",
      items: { type: "string" },
      minItems: 1,
      default: ["world"],
      description: "Who to greet, in order."
    }
  }
};
var greeting = {
  type: "object",
  properties: { message: { type: "string", minLength: 1, description: "The greeting." } },
  required: ["message"]
};
function nextName({ names, greetings }) {
  return names[greetings.length] ?? "";
}
var hello_default = (0, import_xstate.setup)({
  types: { input: {}, context: {} },
  actors: { greet: (0, import_stepchart.instruction)({ schema: greeting, timeoutMinutes: 2 }) },
  guards: { hasNamesLeft: ({ context }) => context.greetings.length < context.names.length },
  actions: {
    keepGreeting: (0, import_xstate.assign)(({ context }, { message }) => ({
      greetings: [...context.greetings, { name: nextName(context), message }]
    }))
  }
}).createMachine({
  id: "hello",
  description: "Greet each name in turn. A quick way to see that an agent and Stepchart work together.",
  meta: { params },
  context: ({ input }) => ({ names: input.names, greetings: [] }),
  initial: "greeting",
  states: {
    greeting: {
      invoke: {
        src: "greet",
        input: ({ context }) => {
          const [current, of] = [context.greetings.length + 1, context.names.length];
          return {
            text: `Write a friendly greeting of one line, with no tools, to this name: ${nextName(context)}`,
            progress: { current, of, label: `greeting ${current}/${of}` }
          };
        },
        onDone: { target: "choosing", actions: { type: "keepGreeting", params: ({ event }) => event.output } }
      }
    },
    choosing: { always: [{ guard: "hasNamesLeft", target: "greeting" }, { target: "greeted" }] },
    greeted: { type: "final" }
  },
  output: ({ context }) => ({ greeted_count: context.greetings.length, greetings: context.greetings })
});
//# sourceMappingURL=data:application/json;base64,ewogICJ2ZXJzaW9uIjogMywKICAic291cmNlcyI6IFsiaGVsbG8udHMiXSwKICAibWFwcGluZ3MiOiAiOzs7Ozs7Ozs7Ozs7Ozs7Ozs7OztBQUFBO0FBQUE7QUFBQTtBQUFBO0FBQUE7QUFBQSx1QkFBNkM7QUFDN0Msb0JBQThCO0FBRTlCLElBQU0sU0FBUztBQUFBLEVBQ2IsTUFBTTtBQUFBLEVBQ04sWUFBWTtBQUFBLElBQ1YsT0FBTztBQUFBLE1BQ0wsTUFBTTtBQUFBLE1BQ04sT0FBTyxFQUFFLE1BQU0sU0FBUztBQUFBLE1BQ3hCLFVBQVU7QUFBQSxNQUNWLFNBQVMsQ0FBQyxPQUFPO0FBQUEsTUFDakIsYUFBYTtBQUFBLElBQ2Y7QUFBQSxFQUNGO0FBQ0Y7QUFFQSxJQUFNLFdBQVc7QUFBQSxFQUNmLE1BQU07QUFBQSxFQUNOLFlBQVksRUFBRSxTQUFTLEVBQUUsTUFBTSxVQUFVLFdBQVcsR0FBRyxhQUFhLGdCQUFnQixFQUFFO0FBQUEsRUFDdEYsVUFBVSxDQUFDLFNBQVM7QUFDdEI7QUFPQSxTQUFTLFNBQVMsRUFBRSxPQUFPLFVBQVUsR0FBb0I7QUFDdkQsU0FBTyxNQUFNLFVBQVUsTUFBTSxLQUFLO0FBQ3BDO0FBRUEsSUFBTyxvQkFBUSxxQkFBTTtBQUFBLEVBQ25CLE9BQU8sRUFBRSxPQUFPLENBQUMsR0FBZ0MsU0FBUyxDQUFDLEVBQWE7QUFBQSxFQUN4RSxRQUFRLEVBQUUsV0FBTyw4QkFBWSxFQUFFLFFBQVEsVUFBVSxnQkFBZ0IsRUFBRSxDQUFDLEVBQUU7QUFBQSxFQUN0RSxRQUFRLEVBQUUsY0FBYyxDQUFDLEVBQUUsUUFBUSxNQUFNLFFBQVEsVUFBVSxTQUFTLFFBQVEsTUFBTSxPQUFPO0FBQUEsRUFDekYsU0FBUztBQUFBLElBQ1Asa0JBQWMsc0JBQU8sQ0FBQyxFQUFFLFFBQVEsR0FBRyxFQUFFLFFBQVEsT0FBNEI7QUFBQSxNQUN2RSxXQUFXLENBQUMsR0FBRyxRQUFRLFdBQVcsRUFBRSxNQUFNLFNBQVMsT0FBTyxHQUFHLFFBQVEsQ0FBQztBQUFBLElBQ3hFLEVBQUU7QUFBQSxFQUNKO0FBQ0YsQ0FBQyxFQUFFLGNBQWM7QUFBQSxFQUNmLElBQUk7QUFBQSxFQUNKLGFBQWE7QUFBQSxFQUNiLE1BQU0sRUFBRSxPQUFPO0FBQUEsRUFDZixTQUFTLENBQUMsRUFBRSxNQUFNLE9BQU8sRUFBRSxPQUFPLE1BQU0sT0FBTyxXQUFXLENBQUMsRUFBRTtBQUFBLEVBQzdELFNBQVM7QUFBQSxFQUNULFFBQVE7QUFBQSxJQUNOLFVBQVU7QUFBQSxNQUNSLFFBQVE7QUFBQSxRQUNOLEtBQUs7QUFBQSxRQUNMLE9BQU8sQ0FBQyxFQUFFLFFBQVEsTUFBTTtBQUN0QixnQkFBTSxDQUFDLFNBQVMsRUFBRSxJQUFJLENBQUMsUUFBUSxVQUFVLFNBQVMsR0FBRyxRQUFRLE1BQU0sTUFBTTtBQUN6RSxpQkFBTztBQUFBLFlBQ0wsTUFBTSx1RUFBdUUsU0FBUyxPQUFPLENBQUM7QUFBQSxZQUM5RixVQUFVLEVBQUUsU0FBUyxJQUFJLE9BQU8sWUFBWSxPQUFPLElBQUksRUFBRSxHQUFHO0FBQUEsVUFDOUQ7QUFBQSxRQUNGO0FBQUEsUUFDQSxRQUFRLEVBQUUsUUFBUSxZQUFZLFNBQVMsRUFBRSxNQUFNLGdCQUFnQixRQUFRLENBQUMsRUFBRSxNQUFNLE1BQU0sTUFBTSxPQUFPLEVBQUU7QUFBQSxNQUN2RztBQUFBLElBQ0Y7QUFBQSxJQUNBLFVBQVUsRUFBRSxRQUFRLENBQUMsRUFBRSxPQUFPLGdCQUFnQixRQUFRLFdBQVcsR0FBRyxFQUFFLFFBQVEsVUFBVSxDQUFDLEVBQUU7QUFBQSxJQUMzRixTQUFTLEVBQUUsTUFBTSxRQUFRO0FBQUEsRUFDM0I7QUFBQSxFQUNBLFFBQVEsQ0FBQyxFQUFFLFFBQVEsT0FBTyxFQUFFLGVBQWUsUUFBUSxVQUFVLFFBQVEsV0FBVyxRQUFRLFVBQVU7QUFDcEcsQ0FBQzsiLAogICJuYW1lcyI6IFtdCn0K
');
CREATE TABLE deletions (
  run_id    TEXT PRIMARY KEY,
  program   TEXT NOT NULL,
  project   TEXT NOT NULL,
  head_hash TEXT NOT NULL,
  at        TEXT NOT NULL,
  caller    TEXT NOT NULL
) STRICT, WITHOUT ROWID;
CREATE TABLE effects (
  run_id      TEXT NOT NULL,
  effect_id   INTEGER NOT NULL,
  attempts    INTEGER NOT NULL,
  owner       TEXT,
  lease_until INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (run_id, effect_id)
) STRICT, WITHOUT ROWID;
CREATE TABLE journal (
  run_id       TEXT NOT NULL,
  seq          INTEGER NOT NULL,
  at           TEXT NOT NULL,
  type         TEXT NOT NULL,
  step_no      INTEGER,
  caller       TEXT NOT NULL, -- JSON, as are the next five
  event        TEXT NOT NULL,
  state_before TEXT NOT NULL,
  state_after  TEXT NOT NULL,
  detail       TEXT NOT NULL,
  patch        TEXT NOT NULL,
  hash         TEXT NOT NULL, -- of the entry before and all the columns above
  UNIQUE (run_id, seq)
) STRICT;
INSERT INTO "journal" VALUES('b16b826a35deddbe',1,'2026-12-21T09:05:48.903Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{},"program":"gate","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["writing"]','{"opened":[{"kind":"instruction","state":"writing","step":1,"text":"Write it."}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843948846,"changedAt":1797843948846,"state":{"root":{"kind":"machine","states":["","writing"],"context":{"params":{},"context":{},"steps":{}},"trail":["entered writing"],"children":{"instruction@writing":{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":2,"state":"writing","at":1797843948846,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{"stop":{}}}}]','3448da1331a8229940317f05e0de94e7f5f2bca1e5c5b991c8cdf651b0da895e');
INSERT INTO "journal" VALUES('b16b826a35deddbe',2,'2026-12-21T09:05:49.854Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":"it"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":1},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','{"changedAt":[1797843949845],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["it"]}},"trail":{"splice":[[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843949845,"step":2}}]}},"lastStep":[2],"serial":[5],"timers":{"splice":[[0,0,[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603949845}]]]}}}','54dc1d337b336c5175df9e89e79605cfc7a747faa944410c013494b8caa0c79f');
INSERT INTO "journal" VALUES('aae865404571472e',1,'2026-12-21T09:05:54.130Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{},"program":"gate","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["writing"]','{"opened":[{"kind":"instruction","state":"writing","step":1,"text":"Write it."}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843954124,"changedAt":1797843954125,"state":{"root":{"kind":"machine","states":["","writing"],"context":{"params":{},"context":{},"steps":{}},"trail":["entered writing"],"children":{"instruction@writing":{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":2,"state":"writing","at":1797843954125,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{"stop":{}}}}]','5f481023c4aeb9a67e819410ac6041777db5c4d3e11ffc1f69e5454d1b5cd2fe');
INSERT INTO "journal" VALUES('aae865404571472e',2,'2026-12-21T09:05:55.780Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":"it"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":1},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','{"changedAt":[1797843955756],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["it"]}},"trail":{"splice":[[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843955756,"step":2}}]}},"lastStep":[2],"serial":[5],"timers":{"splice":[[0,0,[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603955756}]]]}}}','68102fc1ea0627711aaad56ee8725f5e9a6ba8302417419daca98aa900bbcb76');
INSERT INTO "journal" VALUES('aae865404571472e',3,'2026-12-21T09:05:57.443Z','approval',2,'{"channel":"cli","user":"root","headless":true}','{"type":"approval","step":2,"approved":true,"by":"root","note":"","choice":null}','["approving"]','["announcing"]','{"answered":{"kind":"approval","state":"approving","step":2},"transitions":[{"event":"xstate.done.actor.approval@approving","from":"approving","to":["announcing"]}],"opened":[{"kind":"instruction","state":"announcing","step":3,"text":"Announce it."}]}','{"changedAt":[1797843957193],"state":{"root":{"states":{"1":["announcing"]},"context":{"steps":{"approving":[{"note":"","by":"root","choice":null}]}},"trail":{"splice":[[3,0,["succeeded approving","entered announcing"]]]},"children":{"approval@approving":[],"instruction@announcing":[{"kind":"instruction","src":"instruction@announcing","options":{},"input":{"text":"Announce it."},"ticket":{"id":7,"state":"announcing","at":1797843957193,"step":3}}]}},"lastStep":[3],"serial":[7],"timers":{"splice":[[0,1,[]]]}}}','23d267251770bdf60925e77317c59da8d66d84623f1e789341201507ee83bffa');
INSERT INTO "journal" VALUES('a11e83ba60a0214f',1,'2026-12-21T09:06:01.588Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{},"program":"gate","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["writing"]','{"opened":[{"kind":"instruction","state":"writing","step":1,"text":"Write it."}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843961557,"changedAt":1797843961557,"state":{"root":{"kind":"machine","states":["","writing"],"context":{"params":{},"context":{},"steps":{}},"trail":["entered writing"],"children":{"instruction@writing":{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":2,"state":"writing","at":1797843961557,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{"stop":{}}}}]','68cf65c5f453355b3e9dbbff75b8509f1cba4a892658157719ca5beaaf4f305b');
INSERT INTO "journal" VALUES('a11e83ba60a0214f',2,'2026-12-21T09:06:03.340Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":"it"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":1},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','{"changedAt":[1797843963330],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["it"]}},"trail":{"splice":[[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843963330,"step":2}}]}},"lastStep":[2],"serial":[5],"timers":{"splice":[[0,0,[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603963330}]]]}}}','576cabf2e91019e8c54f9a4ee25870416523ff133aba34c8bc84508ab88ea1df');
INSERT INTO "journal" VALUES('a11e83ba60a0214f',3,'2026-12-21T09:06:04.904Z','event',NULL,'{"channel":"cli","user":"root"}','{"type":"event","event":"stop"}','["approving"]','["stopped"]','{"transitions":[{"event":"stop","from":"","to":["stopped"]}],"withdrawn":[{"kind":"approval","state":"approving","step":2}],"opened":[{"kind":"instruction","state":"stopped","step":3,"text":"Tidy up."}]}','{"changedAt":[1797843964889],"state":{"root":{"states":{"1":["stopped"]},"trail":{"splice":[[3,0,["entered stopped"]]]},"children":{"approval@approving":[],"instruction@stopped":[{"kind":"instruction","src":"instruction@stopped","options":{},"input":{"text":"Tidy up."},"ticket":{"id":7,"state":"stopped","at":1797843964889,"step":3}}]}},"lastStep":[3],"serial":[7],"timers":{"splice":[[0,1,[]]]}}}','f1e49b2fbc2b54dd13ae3d043f07eda0b5ed081c8c6ed38ff8e89496dd365835');
INSERT INTO "journal" VALUES('dcb3380de03fdaa6',1,'2026-12-21T09:06:08.422Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{},"program":"gate","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["writing"]','{"opened":[{"kind":"instruction","state":"writing","step":1,"text":"Write it."}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843968332,"changedAt":1797843968332,"state":{"root":{"kind":"machine","states":["","writing"],"context":{"params":{},"context":{},"steps":{}},"trail":["entered writing"],"children":{"instruction@writing":{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":2,"state":"writing","at":1797843968332,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{"stop":{}}}}]','27e57cfda0abc52f4263cf2467408adbaae6aad6673100e11a443dfa822d8721');
INSERT INTO "journal" VALUES('dcb3380de03fdaa6',2,'2026-12-21T09:06:09.954Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":"it"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":1},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','{"changedAt":[1797843969919],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["it"]}},"trail":{"splice":[[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843969919,"step":2}}]}},"lastStep":[2],"serial":[5],"timers":{"splice":[[0,0,[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603969919}]]]}}}','860d1e5dc152f43c33098adc552135e31758a171dc2d25ed3b04048ec1de4d6b');
INSERT INTO "journal" VALUES('dcb3380de03fdaa6',3,'2026-12-21T09:06:11.199Z','close',NULL,'{"channel":"cli","user":"root"}','{"type":"close"}','["approving"]','["approving"]','{}','{"closed":[true]}','8b49a60cc5ac7b3fe420ddf3807a58d1eccdddc0486b0bed71aa76a544c7c865');
INSERT INTO "journal" VALUES('5a342eea2b6200f5',1,'2026-12-21T09:06:12.798Z','fork',NULL,'{"channel":"cli","user":"root"}','{"type":"fork","from":"b16b826a35deddbe","at":2,"seq":2,"hash":"54dc1d337b336c5175df9e89e79605cfc7a747faa944410c013494b8caa0c79f","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"}','[]','["approving"]','{"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843972760,"changedAt":1797843972760,"state":{"root":{"kind":"machine","states":["","approving"],"context":{"params":{},"context":{},"steps":{"writing":"it"}},"trail":["entered writing","succeeded writing","entered approving"],"children":{"approval@approving":{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843949845,"step":2}}}},"lastStep":2,"serial":5,"timers":[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603972760}],"awaited":{"stop":{}}}}]','190178c39c47c20176855705b2136415914c29bbfe2bd38cb00a72296cca761d');
INSERT INTO "journal" VALUES('1c360ab81640f020',1,'2026-12-21T09:06:16.880Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{},"program":"gate","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["writing"]','{"opened":[{"kind":"instruction","state":"writing","step":1,"text":"Write it."}]}','[{"program":{"name":"gate","file":"/srv/shop/.claude/sequencer/programs/gate.yaml","bundle":"af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843976857,"changedAt":1797843976861,"state":{"root":{"kind":"machine","states":["","writing"],"context":{"params":{},"context":{},"steps":{}},"trail":["entered writing"],"children":{"instruction@writing":{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":2,"state":"writing","at":1797843976861,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{"stop":{}}}}]','885984e36cad6116c55df7997c7c77d93ff30bc0b6d61b848ab244c4f3919f98');
INSERT INTO "journal" VALUES('1c360ab81640f020',2,'2026-12-21T09:06:18.924Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":"it"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":1},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":2,"text":"Ship it?"}]}','{"changedAt":[1797843978832],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["it"]}},"trail":{"splice":[[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship it?"},"ticket":{"id":5,"state":"approving","at":1797843978832,"step":2}}]}},"lastStep":[2],"serial":[5],"timers":{"splice":[[0,0,[{"id":4,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603978832}]]]}}}','386f3ec3517effb8c9d49d75cd5ce2d19a6da627430bfe260abf2c691d0e9c58');
INSERT INTO "journal" VALUES('1c360ab81640f020',3,'2026-12-21T09:06:20.898Z','approval',2,'{"channel":"cli","user":"root","headless":true}','{"type":"approval","step":2,"approved":false,"by":"root","note":"","choice":null}','["approving"]','["writing"]','{"answered":{"kind":"approval","state":"approving","step":2},"transitions":[{"event":"xstate.error.actor.approval@approving","from":"approving","to":["writing"]}],"opened":[{"kind":"instruction","state":"writing","step":3,"text":"Write it."}]}','{"changedAt":[1797843980888],"state":{"root":{"states":{"1":["writing"]},"context":{"steps":{"approving":[{"message":"Rejected by root.","reason":"rejected","note":"","by":"root","failed":true}]}},"trail":{"splice":[[0,1,[]],[2,0,["entered writing"]]]},"children":{"approval@approving":[],"instruction@writing":[{"kind":"instruction","src":"instruction@writing","options":{},"input":{"text":"Write it."},"ticket":{"id":7,"state":"writing","at":1797843980888,"step":3}}]}},"lastStep":[3],"serial":[7],"timers":{"splice":[[0,1,[]]]}}}','c1e952a2d78d6c48026b7467b03af4770ccc8dc8763717d623532d2958be7f66');
INSERT INTO "journal" VALUES('1c360ab81640f020',4,'2026-12-21T09:06:22.215Z','result',3,'{"channel":"cli","user":"root"}','{"type":"result","step":3,"result":"again"}','["writing"]','["approving"]','{"answered":{"kind":"instruction","state":"writing","step":3},"transitions":[{"event":"xstate.done.actor.instruction@writing","from":"writing","to":["approving"]}],"opened":[{"kind":"approval","state":"approving","step":4,"text":"Ship again?"}]}','{"changedAt":[1797843982155],"state":{"root":{"states":{"1":["approving"]},"context":{"steps":{"writing":["again"]}},"trail":{"splice":[[0,2,[]],[1,0,["succeeded writing","entered approving"]]]},"children":{"instruction@writing":[],"approval@approving":[{"kind":"approval","src":"approval@approving","options":{},"input":{"text":"Ship again?"},"ticket":{"id":10,"state":"approving","at":1797843982155,"step":4}}]}},"lastStep":[4],"serial":[10],"timers":{"splice":[[0,0,[{"id":9,"name":"xstate.after.3155760000000.(machine).approving","source":[],"target":[],"event":{"type":"xstate.after.3155760000000.(machine).approving"},"due":4953603982155}]]]}}}','23f77805c6d17cada7c879e1b5e9e62bd9412108c69966f280347951271ecd7a');
INSERT INTO "journal" VALUES('209648919b498d21',1,'2026-12-21T09:06:26.387Z','start',NULL,'{"channel":"cli","user":"root"}','{"type":"start","params":{"names":["Ada","Grace"]},"program":"hello","bundle":"0d6c15e5881ab39b45b30a9fe079d0fc7f5c3e0775f9e6c1fe0fe9bf4ae6ad61","settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}}}','[]','["greeting"]','{"opened":[{"kind":"instruction","state":"greeting","step":1,"text":"Write a friendly greeting of one line, with no tools, to this name: Ada"}]}','[{"program":{"name":"hello","file":"/srv/shop/.claude/sequencer/programs/hello.ts","bundle":"0d6c15e5881ab39b45b30a9fe079d0fc7f5c3e0775f9e6c1fe0fe9bf4ae6ad61"},"settings":{"headlessApprovals":true,"project":"shop","checks":{},"agents":{}},"project":"shop","workspace":"/srv/shop","closed":false,"startedAt":1797843986338,"changedAt":1797843986338,"state":{"root":{"kind":"machine","states":["","greeting"],"context":{"names":["Ada","Grace"],"greetings":[]},"trail":["entered greeting"],"children":{"0.hello.greeting":{"kind":"instruction","src":"greet","options":{"schema":{"type":"object","properties":{"message":{"type":"string","minLength":1,"description":"The greeting."}},"required":["message"]},"timeoutMinutes":2},"input":{"text":"Write a friendly greeting of one line, with no tools, to this name: Ada","progress":{"current":1,"of":2,"label":"greeting 1/2"}},"ticket":{"id":2,"state":"greeting","at":1797843986338,"step":1}}}},"lastStep":1,"serial":2,"timers":[],"awaited":{}}}]','985e7697fbf2970e7898f9416da4ec1f1a0b5875ee98de2045ee62221dbad0a0');
INSERT INTO "journal" VALUES('209648919b498d21',2,'2026-12-21T09:06:27.949Z','result',1,'{"channel":"cli","user":"root"}','{"type":"result","step":1,"result":{"message":"Hi, Ada"}}','["greeting"]','["greeting"]','{"answered":{"kind":"instruction","state":"greeting","step":1},"transitions":[{"event":"xstate.done.actor.0.hello.greeting","from":"greeting","to":["choosing"]},{"event":"","from":"choosing","to":["greeting"]}],"opened":[{"kind":"instruction","state":"greeting","step":2,"text":"Write a friendly greeting of one line, with no tools, to this name: Grace"}]}','{"changedAt":[1797843987786],"state":{"root":{"context":{"greetings":{"splice":[[0,0,[{"name":"Ada","message":"Hi, Ada"}]]]}},"trail":{"splice":[[0,0,["succeeded greeting","entered choosing"]]]},"children":{"0.hello.greeting":{"input":{"text":["Write a friendly greeting of one line, with no tools, to this name: Grace"],"progress":{"current":[2],"label":["greeting 2/2"]}},"ticket":{"id":[4],"at":[1797843987786],"step":[2]}}}},"lastStep":[2],"serial":[4]}}','efaafd61c89441ab54f1e570eebd66722fd51fe55198dab1f5e8a182f7ff1531');
CREATE TABLE run_bundles (
  run_id TEXT NOT NULL,
  hash   TEXT NOT NULL,
  PRIMARY KEY (run_id, hash)
) STRICT, WITHOUT ROWID;
INSERT INTO "run_bundles" VALUES('209648919b498d21','0d6c15e5881ab39b45b30a9fe079d0fc7f5c3e0775f9e6c1fe0fe9bf4ae6ad61');
INSERT INTO "run_bundles" VALUES('1c360ab81640f020','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
INSERT INTO "run_bundles" VALUES('5a342eea2b6200f5','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
INSERT INTO "run_bundles" VALUES('a11e83ba60a0214f','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
INSERT INTO "run_bundles" VALUES('aae865404571472e','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
INSERT INTO "run_bundles" VALUES('b16b826a35deddbe','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
INSERT INTO "run_bundles" VALUES('dcb3380de03fdaa6','af622e614a604376d60d01599c3e58cb8704a901196ea0ab2a494dbbc7ceec46');
CREATE TABLE runs (
  ordinal        INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of starting, whatever the clock said
  id             TEXT NOT NULL UNIQUE,
  seq            INTEGER NOT NULL,                  -- of the last entry; a commit must name the one after it
  head_hash      TEXT NOT NULL,
  program        TEXT NOT NULL,
  project        TEXT NOT NULL,
  workspace      TEXT NOT NULL,
  status         TEXT NOT NULL,
  step_no        INTEGER NOT NULL,
  ended          INTEGER NOT NULL,
  closed         INTEGER NOT NULL,
  started_at     TEXT NOT NULL,
  yielded_at     TEXT NOT NULL,
  updated_at     TEXT NOT NULL,
  due_at         INTEGER,                           -- of the next timer, in milliseconds since 1970
  snapshot_bytes INTEGER NOT NULL,
  patch_bytes    INTEGER NOT NULL                   -- since the last snapshot
) STRICT;
INSERT INTO "runs" VALUES(1,'b16b826a35deddbe',2,'54dc1d337b336c5175df9e89e79605cfc7a747faa944410c013494b8caa0c79f','gate','shop','/srv/shop','waiting',2,0,0,'2026-12-21T09:05:48.846Z','2026-12-21T09:05:49.845Z','2026-12-21T09:05:49.854Z',4953603949845,0,1367);
INSERT INTO "runs" VALUES(2,'aae865404571472e',3,'23d267251770bdf60925e77317c59da8d66d84623f1e789341201507ee83bffa','gate','shop','/srv/shop','awaiting_result',3,0,0,'2026-12-21T09:05:54.124Z','2026-12-21T09:05:57.193Z','2026-12-21T09:05:57.443Z',NULL,0,1880);
INSERT INTO "runs" VALUES(3,'a11e83ba60a0214f',3,'f1e49b2fbc2b54dd13ae3d043f07eda0b5ed081c8c6ed38ff8e89496dd365835','gate','shop','/srv/shop','awaiting_result',3,0,0,'2026-12-21T09:06:01.557Z','2026-12-21T09:06:04.889Z','2026-12-21T09:06:04.904Z',NULL,0,1765);
INSERT INTO "runs" VALUES(4,'dcb3380de03fdaa6',3,'8b49a60cc5ac7b3fe420ddf3807a58d1eccdddc0486b0bed71aa76a544c7c865','gate','shop','/srv/shop','waiting',2,0,1,'2026-12-21T09:06:08.332Z','2026-12-21T09:06:09.919Z','2026-12-21T09:06:11.199Z',NULL,0,1384);
INSERT INTO "runs" VALUES(5,'5a342eea2b6200f5',1,'190178c39c47c20176855705b2136415914c29bbfe2bd38cb00a72296cca761d','gate','shop','/srv/shop','waiting',2,0,0,'2026-12-21T09:06:12.760Z','2026-12-21T09:06:12.760Z','2026-12-21T09:06:12.798Z',4953603972760,0,960);
INSERT INTO "runs" VALUES(6,'1c360ab81640f020',4,'23f77805c6d17cada7c879e1b5e9e62bd9412108c69966f280347951271ecd7a','gate','shop','/srv/shop','waiting',4,0,0,'2026-12-21T09:06:16.857Z','2026-12-21T09:06:22.155Z','2026-12-21T09:06:22.215Z',4953603982155,0,2549);
INSERT INTO "runs" VALUES(7,'209648919b498d21',2,'efaafd61c89441ab54f1e570eebd66722fd51fe55198dab1f5e8a182f7ff1531','hello','shop','/srv/shop','awaiting_result',2,0,0,'2026-12-21T09:06:26.338Z','2026-12-21T09:06:27.786Z','2026-12-21T09:06:27.949Z',NULL,0,1444);
CREATE TABLE snapshots (
  run_id TEXT NOT NULL,
  seq    INTEGER NOT NULL,
  json   TEXT NOT NULL,
  UNIQUE (run_id, seq)
) STRICT;
CREATE INDEX runs_of_project ON runs (project, closed, ordinal);
CREATE INDEX runs_of_project_by_end ON runs (project, closed, ended, ordinal);
CREATE INDEX runs_due ON runs (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX run_bundles_by_hash ON run_bundles (hash);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('runs',7);
COMMIT;
