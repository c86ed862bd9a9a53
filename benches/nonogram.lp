% The constraints of examples/nonogram.bup, over the facts side(N) and run(Line, K, Length).
% gringo leaves "exactly one" as one rule, where gos writes clauses.
p(0..N-1) :- side(N).
{ filled(R,C) } :- p(R), p(C).
cell(row(R),P,R,P) :- p(R), p(P).
cell(column(C),P,P,C) :- p(C), p(P).
1 { starts(L,K,P) : p(P) } 1 :- run(L,K,_).
:- starts(L,K,P), run(L,K,S), side(N), P+S > N.
:- starts(L,K,P), run(L,K,S), side(N), P+S <= N, Q = P..P+S-1, cell(L,Q,R,C), not filled(R,C).
:- starts(L,K,P), run(L,K,S), run(L,K+1,_), side(N), not starts(L,K+1,Q) : Q = P+S+1..N-1.
:- cell(L,P,R,C), filled(R,C), not starts(L,K,Q) : run(L,K,S), Q = P-S+1..P, p(Q).
