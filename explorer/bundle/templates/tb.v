// Checks @NAME@ against @NAME@_vectors.hex, whose lines hold a phase, its sine and its cosine.
?LATENCY // ce and in_valid drop at random, and resets empty the pipeline, after which it is fed again.

module @NAME@_tb;
    localparam COUNT = @VECTORS@, LATENCY = @LATENCY@;

    reg [@HEX_BITS@-1:0] vectors [0:3*COUNT-1];
    reg clk = 0, ce, rst, in_valid;
    reg [@WIDTH@-1:0] phase;
    wire [@OUT_WIDTH@-1:0] sine, cosine;
    wire out_valid;
    reg [LATENCY:0] in_flight = 0;
    integer cycle, sent = 0, checked = 0, seed = 1;

    @NAME@ core (
?LATENCY         .clk(clk), .ce(ce), .rst(rst), .in_valid(in_valid), .out_valid(out_valid),
        .phase(phase), .sine(sine), .cosine(cosine)
    );
!LATENCY     assign out_valid = in_valid;

    initial begin
        $readmemh("@NAME@_vectors.hex", vectors);
        if (^vectors[3*COUNT-1] === 1'bx) $fatal(1, "FAIL: @NAME@_vectors.hex is missing or short");
        for (cycle = 0; checked < COUNT; cycle = cycle + 1) begin
            rst = cycle == 0 || cycle % 1000 == LATENCY + 5;
            ce = $random(seed) % 4 != 0;
            in_valid = sent < COUNT && $random(seed) % 8 != 0;
            phase = vectors[3 * (sent % COUNT)];
            in_flight[0] = in_valid;
            #1;
            if (cycle > 0 && out_valid !== in_flight[LATENCY])
                $fatal(1, "FAIL: out_valid is %b in cycle %0d", out_valid, cycle);
            if (in_flight[LATENCY] &&
                (sine !== vectors[3*checked+1] || cosine !== vectors[3*checked+2]))
                $fatal(1, "FAIL: phase %h gives sine %h and cosine %h, not %h and %h",
                       vectors[3*checked], sine, cosine, vectors[3*checked+1], vectors[3*checked+2]);
            if (rst) begin
                in_flight = 0;
                sent = checked;
            end else if (ce) begin
                checked = checked + in_flight[LATENCY];
                sent = sent + in_valid;
                in_flight = in_flight << 1;
            end
            clk = 1;
            #1 clk = 0;
        end
        $display("PASS: @NAME@.v, %0d phases", checked);
        $finish;
    end
endmodule
