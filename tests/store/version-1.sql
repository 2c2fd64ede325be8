-- Load with: sqlite3 NEW.sqlite < THIS_FILE
BEGIN;
CREATE TABLE explorer_schema ( -- the upgrades done; unlike user_version, .dump keeps them
  version INTEGER PRIMARY KEY
);
INSERT INTO explorer_schema VALUES(1);
CREATE TABLE cores ( -- what is known without an FPGA tool
  core_no INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE, -- the same on every machine
  hdl_hash TEXT NOT NULL, -- without comments: equal for one circuit under two names
  recipe TEXT NOT NULL,
  name TEXT, -- of a foreign core
  width INTEGER NOT NULL, out_width INTEGER NOT NULL,
  length TEXT, angle TEXT, -- one of the two
  stops_at_length INTEGER NOT NULL, -- only phases below the length are valid
  amplitude TEXT NOT NULL, negate_sine INTEGER NOT NULL, symmetric INTEGER NOT NULL,
  error_limit REAL NOT NULL,
  arch TEXT NOT NULL, style TEXT, height INTEGER, split TEXT, low_leaf TEXT, guard INTEGER,
  latency INTEGER NOT NULL, uses_dsp INTEGER NOT NULL, uses_bram INTEGER NOT NULL,
  table_bits INTEGER, product_bits INTEGER,
  error_method TEXT NOT NULL, max_error_ulp REAL NOT NULL,
  sampled_error_ulp REAL NOT NULL, -- the worst that was seen, at worst_phase
  worst_phase TEXT, sfdr_db REAL,
  -- The cost model's guesses, which only order the work.
  predicted_cells REAL, predicted_delay_ns REAL,
  predicted_dsp INTEGER, predicted_bram INTEGER
);
INSERT INTO cores VALUES(1,'9e140a0368fd','31b9cb571e7d061ab2d2aa8c6dbbed10','width=16+arch=sinandcos+split=8,5+leaf=0+latency=0+symmetric=0',NULL,16,16,'65536',NULL,0,'full',0,0,1.0,'sinandcos','tuned',1,'8,5','table',3,0,0,0,1100,220,'exhaustive',0.9,0.9,'1234',NULL,0.0,0.0,0,0);
INSERT INTO cores VALUES(2,'923b9d264461','59b237262c7ab7c4d50fd24f573c5e30','--top theirs','theirs',16,16,'65536',NULL,0,'full',0,0,1.0,'foreign',NULL,NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,'exhaustive',0.9,0.9,'1234',NULL,0.0,0.0,0,0);
INSERT INTO cores VALUES(3,'d22ea126414d','32794830ea92049c4478ef652b5b9f13','width=16+arch=cordic+split=8,5+leaf=0+latency=0+symmetric=0',NULL,16,16,'65536',NULL,0,'full',0,0,1.0,'cordic','tuned',NULL,NULL,NULL,3,0,0,0,1100,220,'exhaustive',0.9,0.9,'1234',NULL,0.0,0.0,0,0);
CREATE TABLE sources (
  core_no INTEGER PRIMARY KEY REFERENCES cores ON DELETE CASCADE,
  verilog TEXT NOT NULL
);
INSERT INTO sources VALUES(1,'module sincos;
endmodule
');
INSERT INTO sources VALUES(2,'module sincos; (* made_up = "width=16+arch=sinandcos+split=8,5+leaf=0+latency=0+symmetric=0" *) wire w; endmodule
');
INSERT INTO sources VALUES(3,'module sincos; (* made_up = "width=16+arch=cordic+split=8,5+leaf=0+latency=0+symmetric=0" *) wire w; endmodule
');
CREATE TABLE designs ( -- which core the search gave for a request
  request TEXT PRIMARY KEY,
  core_no INTEGER NOT NULL REFERENCES cores ON DELETE CASCADE
) WITHOUT ROWID;
INSERT INTO designs VALUES('--top theirs',2);
INSERT INTO designs VALUES('width=16+arch=cordic+split=8,5+leaf=0+latency=0+symmetric=0',3);
INSERT INTO designs VALUES('width=16+arch=sinandcos+split=8,5+leaf=0+latency=0+symmetric=0',1);
CREATE TABLE setups ( -- how a circuit is measured
  setup_no INTEGER PRIMARY KEY,
  setup_key TEXT NOT NULL UNIQUE, -- a hash of the rest
  target TEXT NOT NULL, device TEXT,
  tools TEXT NOT NULL, -- with their versions
  script TEXT NOT NULL -- the harness, the Yosys script and nextpnr's command line
);
INSERT INTO setups VALUES(1,'9b54ad1b553e74faa43f734a546134a4','ice40','hx8k','yosys 0.23, nextpnr 0.4','# harness.v
module explore_harness (input wire clk, input wire [15:0] phase, output wire [15:0] sine, cosine);
    wire [15:0] core_phase;
    wire [15:0] core_sine, core_cosine;
    \sincos core (
        .\phase (core_phase),
        .\sine (core_sine),
        .\cosine (core_cosine)
    );
    genvar i;
    generate
    for (i = 0; i < 16; i = i + 1) begin : core_phase_bit
        SB_DFF register (.C(clk), .D(phase[i]), .Q(core_phase[i]));
    end
    for (i = 0; i < 16; i = i + 1) begin : sine_bit
        SB_DFF register (.C(clk), .D(core_sine[i]), .Q(sine[i]));
    end
    for (i = 0; i < 16; i = i + 1) begin : cosine_bit
        SB_DFF register (.C(clk), .D(core_cosine[i]), .Q(cosine[i]));
    end
    endgenerate
endmodule

# yosys synth.ys
read_verilog core.v harness.v
scratchpad -set abc9.script +&scorr;&sweep;&dc2;&dch,-f;&if,{W};&mfs,-W,2,-M,400
synth_ice40 -abc9 -nobram -top explore_harness -run :map_ram
synth_ice40 -abc9 -nobram -top explore_harness -run map_ffram:check
delete t:$scopeinfo
blackbox =A:whitebox
tee -q -o stat.json stat -json -top explore_harness
write_json netlist.json

# place and route
nextpnr-ice40 --hx8k --package ct256 --json netlist.json --report report.json --timing-allow-fail --seed SEED

# with more than 1200 LUTs outside carry chains, add --pre-route quick_route.py
import json
with open(''settings.json'', ''w'') as file:
    module = {''attributes'': {''top'': 1}, ''settings'': {''timing_driven'': 0}}
    json.dump({''modules'': {''settings'': module}}, file)
for name, cell in ctx.cells:
    cell.unsetAttr(''NEXTPNR_BEL'')  # or the import would place it again
parse_json(''settings.json'', ctx)
');
CREATE TABLE plans ( -- one circuit under one setup
  plan_no INTEGER PRIMARY KEY,
  plan_key TEXT NOT NULL UNIQUE, -- also names the job's folder
  hdl_hash TEXT NOT NULL,
  setup_no INTEGER NOT NULL REFERENCES setups,
  -- The summary of its runs in force, renewed with each; NULL until there is one.
  status TEXT, cells INTEGER, dsp INTEGER, bram INTEGER,
  seeds INTEGER, -- how many are ok
  delay_ns REAL, delay_min_ns REAL, delay_max_ns REAL, -- their median and spread
  delay_untrusted INTEGER, message TEXT
);
INSERT INTO plans VALUES(1,'cbea3dc407850e522da3d1a55b11f108','31b9cb571e7d061ab2d2aa8c6dbbed10',1,'ok',500,0,0,3,21.0,20.0,22.0,0,NULL);
INSERT INTO plans VALUES(2,'691833d858e2c017f81b7b2a10d97e46','59b237262c7ab7c4d50fd24f573c5e30',1,'no-fit',9000,0,0,0,NULL,NULL,NULL,0,NULL);
CREATE TABLE measurements ( -- which plans measure which cores
  core_no INTEGER NOT NULL REFERENCES cores ON DELETE CASCADE,
  plan_no INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,
  part TEXT NOT NULL, -- the target and device
  asked INTEGER NOT NULL, -- highest for the plan last asked for, of this core and part
  shown INTEGER NOT NULL DEFAULT 0, -- it gives the core's row for this part
  PRIMARY KEY (core_no, plan_no)
) WITHOUT ROWID;
INSERT INTO measurements VALUES(1,1,'ice40/hx8k',1,1);
INSERT INTO measurements VALUES(2,2,'ice40/hx8k',1,1);
CREATE INDEX measurements_of_plan ON measurements (plan_no);
CREATE TABLE runs ( -- every try of one seed of a plan
  run_no INTEGER PRIMARY KEY,
  run_key TEXT NOT NULL, -- a hash of the HDL, script, tools' versions, device and seed
  plan_no INTEGER NOT NULL REFERENCES plans ON DELETE CASCADE,
  seed INTEGER NOT NULL,
  seed_used INTEGER NOT NULL, -- differs if the router hung and another seed was tried
  in_force INTEGER NOT NULL, -- 0 if another try of this seed counts instead
  status TEXT NOT NULL,
  cells INTEGER, dsp INTEGER, bram INTEGER, flip_flops INTEGER,
  delay_ns REAL, delay_untrusted INTEGER NOT NULL,
  seconds REAL NOT NULL, time_limit REAL NOT NULL, message TEXT,
  stored_at TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP -- UTC
);
INSERT INTO runs VALUES(1,'ce579d7ace78c9f11c66b8c95a1fbab1',1,1,1,1,'ok',500,0,0,NULL,20.0,0,5.0,900.0,NULL,'2026-12-21 16:12:06');
INSERT INTO runs VALUES(2,'c506d12d73c056088ef79b5c4a74d3ef',1,2,2,1,'ok',500,0,0,NULL,21.0,0,5.0,900.0,NULL,'2026-12-21 16:12:06');
INSERT INTO runs VALUES(3,'e069af9b1d910fb489eae27b02e388be',1,3,3,1,'ok',500,0,0,NULL,22.0,0,5.0,900.0,NULL,'2026-12-21 16:12:06');
INSERT INTO runs VALUES(4,'ac1ebe7b91e658004055db460483b345',2,1,1,1,'no-fit',9000,0,0,NULL,NULL,0,5.0,900.0,NULL,'2026-12-21 16:12:06');
CREATE UNIQUE INDEX runs_in_force ON runs (plan_no, seed) WHERE in_force;
CREATE TABLE logs (
  run_no INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  log TEXT NOT NULL
);
CREATE VIEW core_runs AS -- every run, under each core that it measures
SELECT id, width, arch, target, device, seed, seed_used, in_force, runs.status, runs.cells,
  runs.dsp, runs.bram, flip_flops, runs.delay_ns, seconds, time_limit, runs.message,
  stored_at, tools, script, plans.hdl_hash, run_key, run_no
FROM runs JOIN plans USING (plan_no) JOIN setups USING (setup_no)
  JOIN measurements USING (plan_no) JOIN cores USING (core_no);
CREATE VIEW results AS -- the rows of `explore list`
WITH judged AS (
  SELECT cores.*, coalesce(target, 'none') AS target, device,
    coalesce(status, 'ok') AS status, cells, dsp, bram, seeds, delay_ns, delay_min_ns,
    delay_max_ns, delay_untrusted, tools, message,
    status IS 'ok' AND max_error_ulp < error_limit AND NOT delay_untrusted AS competes
  FROM cores LEFT JOIN measurements ON measurements.core_no = cores.core_no AND shown
    LEFT JOIN plans USING (plan_no) LEFT JOIN setups USING (setup_no))
SELECT id, recipe, width, out_width, length, angle, amplitude, negate_sine, symmetric,
  error_limit, arch, style, height, split, low_leaf, guard, latency, table_bits,
  product_bits, max_error_ulp, worst_phase, error_method, sfdr_db, target, device, status,
  cells, dsp, bram, delay_ns, 1000 / delay_ns AS fmax_mhz,
  competes AND (count(*) OVER smaller = 0
    OR coalesce(delay_ns <= min(delay_ns) OVER smaller, 0)) AS pareto,
  CASE error_method WHEN 'bound' THEN sampled_error_ulp END AS sampled_error_ulp,
  seeds, delay_min_ns, delay_max_ns, delay_untrusted, name, hdl_hash, tools, message
FROM judged
WINDOW smaller AS (
  PARTITION BY competes, target, device, width, out_width, length, angle, stops_at_length,
    amplitude, negate_sine, symmetric, error_limit, latency, dsp, bram
  ORDER BY cells RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING);
PRAGMA user_version = 1;
COMMIT;
