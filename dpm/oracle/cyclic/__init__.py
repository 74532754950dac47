"""The compiler for roots of any length. docs/internals/cyclic-compiler.md has an example.

    1. tabling       proves the paradigm for all roots at once, into a graph of proofs
                     (stepping, frames, goals, horizon)
    2. emission      puts on its arcs what each step reads, writes and adds to the rank
                     (scene, texts, shortlist)
    3. competition   keeps the proofs that no other beats (competition/)
    4. minimizing    makes an oracle and a transducer of them (acceptor, transducer, links,
                     graphs, machines)

`events` defines the graph, `compiler` runs the steps, and `blame` says why a grammar does not
close. At run time, `guide` follows the oracle, and `walk` the transducer as `table` lays it out.
"""
