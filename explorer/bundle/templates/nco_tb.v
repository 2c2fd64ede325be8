// Checks @NAME@_nco under random back-pressure against @NAME@_nco_vectors.hex, whose lines hold
// one sample each: frequency, phase offset, sine and cosine.

module @NAME@_nco_tb;
    localparam COUNT = @NCO_VECTORS@, FRACTION_BITS = @NCO_FRACTION_BITS@;

    reg [@HEX_BITS@-1:0] vectors [0:4*COUNT-1];
    reg clk = 0, rst = 1, ready = 0;
    reg [@PERIOD_BITS@+FRACTION_BITS-1:0] frequency = 0;
    reg [@PERIOD_BITS@-1:0] phase_offset = 0;
    wire [@LANE_BITS@-1:0] sine, cosine;
    wire advance, valid;
    integer cycle, sent = 0, checked = 0, seed = 1;

    @NAME@_nco #(.FRACTION_BITS(FRACTION_BITS)) nco (
        .clk(clk), .rst(rst), .frequency(frequency), .phase_offset(phase_offset), .advance(advance),
        .m_axis_tdata({sine, cosine}), .m_axis_tvalid(valid), .m_axis_tready(ready)
    );

    initial begin
        $readmemh("@NAME@_nco_vectors.hex", vectors);
        if (^vectors[4*COUNT-1] === 1'bx)
            $fatal(1, "FAIL: @NAME@_nco_vectors.hex is missing or short");
        #1 clk = 1;
        #1 rst = 0;
        for (cycle = 0; checked < COUNT; cycle = cycle + 1) begin
            clk = 0;
            ready = $random(seed) % 3 != 0;
            frequency = vectors[4 * (sent % COUNT)];
            phase_offset = vectors[4 * (sent % COUNT) + 1];
            #1;
            if (valid !== (cycle >= @LATENCY@ + 2))
                $fatal(1, "FAIL: m_axis_tvalid is %b in cycle %0d", valid, cycle);
            if (valid && (sine !== vectors[4*checked+2] || cosine !== vectors[4*checked+3]))
                $fatal(1, "FAIL: sample %0d has sine %h and cosine %h, not %h and %h",
                       checked, sine, cosine, vectors[4*checked+2], vectors[4*checked+3]);
            checked = checked + (valid && ready);
            sent = sent + advance;
            clk = 1;
            #1;
        end
        $display("PASS: @NAME@_nco.v, %0d samples", checked);
        $finish;
    end
endmodule
