-- Checks @NAME@ against @NAME@_vectors.hex, whose lines hold a phase, its sine and its cosine.
?LATENCY -- ce and in_valid drop at random, and resets empty the pipeline, after which it is fed again.

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.@NAME@_tb_pkg.all;

entity @NAME@_tb is
end entity;

architecture test of @NAME@_tb is
    constant COUNT : positive := @VECTORS@;
    constant LATENCY : natural := @LATENCY@;
    signal clk, ce, rst, in_valid, out_valid : std_logic := '0';
    signal phase : unsigned(@WIDTH@ - 1 downto 0);
    signal sine, cosine : signed(@OUT_WIDTH@ - 1 downto 0);
begin
    core : entity work.@NAME@ port map (
?LATENCY         clk => clk, ce => ce, rst => rst, in_valid => in_valid, out_valid => out_valid,
        phase => phase, sine => sine, cosine => cosine
    );
!LATENCY     out_valid <= in_valid;

    process
        variable vectors : words_access;
        variable in_flight : std_logic_vector(LATENCY downto 0) := (others => '0');
        variable enable : std_logic;
        variable cycle, sent, checked : natural := 0;
        variable seed1, seed2 : positive := 1;
    begin
        read_vectors("@NAME@_vectors.hex", 3 * COUNT, vectors);
        while checked < COUNT loop
            mostly_high(seed1, seed2, 4, enable);
            mostly_high(seed1, seed2, 8, in_flight(0));
            if sent = COUNT then
                in_flight(0) := '0';
            end if;
            rst <= '0';
            if cycle = 0 or cycle mod 1000 = LATENCY + 5 then
                rst <= '1';
            end if;
            clk <= '0';
            ce <= enable;
            in_valid <= in_flight(0);
            phase <= unsigned(vectors(3 * (sent mod COUNT))(phase'range));
            wait for 1 ns;
            assert cycle = 0 or out_valid = in_flight(LATENCY)
                report "FAIL: out_valid is wrong in cycle " & integer'image(cycle) severity failure;
            assert in_flight(LATENCY) = '0' or
                   (std_logic_vector(sine) = vectors(3 * checked + 1)(sine'range) and
                    std_logic_vector(cosine) = vectors(3 * checked + 2)(cosine'range))
                report "FAIL: the outputs differ from line " & integer'image(checked + 1) &
                       " of the vectors" severity failure;
            if rst = '1' then
                in_flight := (others => '0');
                sent := checked;
            elsif ce = '1' then
                checked := checked + boolean'pos(in_flight(LATENCY) = '1');
                sent := sent + boolean'pos(in_valid = '1');
                in_flight := std_logic_vector(shift_left(unsigned(in_flight), 1));
            end if;
            clk <= '1';
            wait for 1 ns;
            cycle := cycle + 1;
        end loop;
        report "PASS: @NAME@.vhd, " & integer'image(checked) & " phases";
        wait;
    end process;
end architecture;
