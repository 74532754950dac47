Tests:
  river:
    t.a.l.i.m+sg+nom: talim
    t.a.l.i.m+sg+acc: [talma, ~talima]
    k.o.r.i.n+pl+acc: korinloro
