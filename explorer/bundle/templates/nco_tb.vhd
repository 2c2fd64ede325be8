-- Checks @NAME@_nco under random back-pressure against @NAME@_nco_vectors.hex, whose lines hold
-- one sample each: frequency, phase offset, sine and cosine.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.@NAME@_tb_pkg.all;

entity @NAME@_nco_tb is
end entity;

architecture test of @NAME@_nco_tb is
    constant COUNT : positive := @NCO_VECTORS@;
    constant FRACTION_BITS : natural := @NCO_FRACTION_BITS@;
    subtype lane is natural range @LANE_BITS@ - 1 downto 0;
    signal rst : std_logic := '1';
    signal clk, ready, advance, valid : std_logic := '0';
    signal frequency : signed(@PERIOD_BITS@ + FRACTION_BITS - 1 downto 0) := (others => '0');
    signal phase_offset : signed(@PERIOD_BITS@ - 1 downto 0) := (others => '0');
    signal data : std_logic_vector(2 * @LANE_BITS@ - 1 downto 0);
begin
    nco : entity work.@NAME@_nco generic map (FRACTION_BITS => FRACTION_BITS) port map (
        clk => clk, rst => rst, frequency => frequency, phase_offset => phase_offset,
        advance => advance, m_axis_tdata => data, m_axis_tvalid => valid, m_axis_tready => ready
    );

    process
        variable vectors : words_access;
        variable accept : std_logic;
        variable cycle, sent, checked : natural := 0;
        variable seed1, seed2 : positive := 1;
    begin
        read_vectors("@NAME@_nco_vectors.hex", 4 * COUNT, vectors);
        wait for 1 ns;
        while checked < COUNT loop
            clk <= '1';
            wait for 1 ns;
            mostly_high(seed1, seed2, 3, accept);
            clk <= '0';
            rst <= '0';
            ready <= accept;
            frequency <= signed(vectors(4 * (sent mod COUNT))(frequency'range));
            phase_offset <= signed(vectors(4 * (sent mod COUNT) + 1)(phase_offset'range));
            wait for 1 ns;
            assert (valid = '1') = (cycle >= @LATENCY@ + 2)
                report "FAIL: m_axis_tvalid is wrong in cycle " & integer'image(cycle)
                severity failure;
            assert valid = '0' or
                   data = vectors(4 * checked + 2)(lane) & vectors(4 * checked + 3)(lane)
                report "FAIL: the sample differs from line " & integer'image(checked + 1) &
                       " of the vectors" severity failure;
            checked := checked + boolean'pos(valid = '1' and ready = '1');
            sent := sent + boolean'pos(advance = '1');
            cycle := cycle + 1;
        end loop;
        report "PASS: @NAME@_nco.vhd, " & integer'image(checked) & " samples";
        wait;
    end process;
end architecture;
