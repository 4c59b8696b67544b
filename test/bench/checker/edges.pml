/* The twin of model/edges/machine.ts under edgesAtHub: one d_step for each event that the machine takes.
   Define SLOTS, PEERS (2 to 8) and MAX_WEIGHT. It asserts nothing, so SPIN's time is that of its search alone. */

byte byAge[SLOTS];  /* The peers that have an edge to the hub, oldest first. */
byte used;
byte weight[PEERS]; /* 0 for a peer that has no edge. */
byte lostWeight;    /* Above 0 exactly in the state `recycled`. */
hidden byte i, kept, victim;

inline dropWeightless() {
  kept = 0;
  for (i : 0 .. used - 1) {
    if
    :: weight[byAge[i]] > 0 -> byAge[kept] = byAge[i]; kept++
    :: else
    fi
  }
  for (i : kept .. used - 1) { byAge[i] = 0 }
  used = kept
}

inline recycle() {
  victim = byAge[0];
  for (i : 1 .. used - 1) { victim = (weight[byAge[i]] < weight[victim] -> byAge[i] : victim) }
  lostWeight = weight[victim];
  weight[victim] = 0;
  dropWeightless()
}

inline signal(peer) {
  weight[peer] < MAX_WEIGHT;
  lostWeight = 0;
  if
  :: weight[peer] == 0 ->
    if
    :: used == SLOTS -> recycle()
    :: else
    fi;
    byAge[used] = peer;
    used++
  :: else
  fi;
  weight[peer]++
}

inline leave(peer) {
  lostWeight = 0;
  if
  :: weight[peer] > 0 -> weight[peer] = 0; dropWeightless()
  :: else
  fi
}

active proctype edges() {
  do
  :: d_step { signal(0) }
  :: d_step { leave(0) }
  :: d_step { signal(1) }
  :: d_step { leave(1) }
#if PEERS > 2
  :: d_step { signal(2) }
  :: d_step { leave(2) }
#endif
#if PEERS > 3
  :: d_step { signal(3) }
  :: d_step { leave(3) }
#endif
#if PEERS > 4
  :: d_step { signal(4) }
  :: d_step { leave(4) }
#endif
#if PEERS > 5
  :: d_step { signal(5) }
  :: d_step { leave(5) }
#endif
#if PEERS > 6
  :: d_step { signal(6) }
  :: d_step { leave(6) }
#endif
#if PEERS > 7
  :: d_step { signal(7) }
  :: d_step { leave(7) }
#endif
  :: d_step { /* halve */
       for (i : 0 .. PEERS - 1) { weight[i] = weight[i] / 2 }
       dropWeightless();
       lostWeight = 0
     }
  od
}
