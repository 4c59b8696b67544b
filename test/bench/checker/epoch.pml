/* The twin of model/epoch/machine.ts under epochEvents: one d_step for each event that the machine takes.
   Define TASKS (2 to 6) and QUANTA. It asserts nothing, so SPIN's time is that of its search alone. */

#define NOBODY 255
#define IDLE 0
#define DECIDING 1
#define RUNNING 2
#define ASLEEP(t) !((runnable >> t) & 1)

byte mode = IDLE;
byte current = NOBODY;
byte counter[TASKS] = { QUANTA };
byte queue[TASKS];
byte queued;
byte runnable; /* The members of the queue, as bits. */
hidden byte quantum[TASKS] = { QUANTA };
hidden byte i, best, most, kept;

inline wake(t) {
  if
  :: mode == IDLE || (mode == RUNNING && counter[t] > counter[current]) -> mode = DECIDING
  :: else
  fi;
  queue[queued] = t;
  queued++;
  runnable = runnable | (1 << t)
}

inline richestBut(skipped) {
  best = NOBODY;
  most = 0;
  for (i : 0 .. queued - 1) {
    if
    :: queue[i] != skipped && (best == NOBODY || counter[queue[i]] > most) -> best = queue[i]; most = counter[best]
    :: else
    fi
  }
}

inline decide() {
  richestBut(NOBODY);
  if
  :: most == 0 ->
    for (i : 0 .. TASKS - 1) { counter[i] = counter[i] / 2 + quantum[i] }
    richestBut(NOBODY)
  :: else
  fi;
  current = best
}

inline dequeue() {
  kept = 0;
  for (i : 0 .. queued - 1) {
    if
    :: queue[i] != current -> queue[kept] = queue[i]; kept++
    :: else
    fi
  }
  queued--;
  queue[queued] = 0;
  runnable = runnable & ~(1 << current)
}

active proctype epoch() {
  do
  :: d_step { ASLEEP(0) -> wake(0) }
  :: d_step { ASLEEP(1) -> wake(1) }
#if TASKS > 2
  :: d_step { ASLEEP(2) -> wake(2) }
#endif
#if TASKS > 3
  :: d_step { ASLEEP(3) -> wake(3) }
#endif
#if TASKS > 4
  :: d_step { ASLEEP(4) -> wake(4) }
#endif
#if TASKS > 5
  :: d_step { ASLEEP(5) -> wake(5) }
#endif
  :: d_step { /* block */
       current != NOBODY -> dequeue(); current = NOBODY; mode = DECIDING
     }
  :: d_step { /* yield */
       mode == RUNNING -> richestBut(current); current = (most > 0 -> best : current)
     }
  :: d_step { /* preempt */
       current != NOBODY -> current = NOBODY; mode = DECIDING
     }
  :: d_step { /* pick */
       mode == DECIDING ->
       if
       :: queued > 0 -> decide(); mode = RUNNING
       :: else -> mode = IDLE
       fi
     }
  :: d_step { /* tick */
       queued > 0 ->
       if
       :: mode == DECIDING -> decide()
       :: else
       fi;
       counter[current]--;
       mode = (counter[current] > 0 -> RUNNING : DECIDING)
     }
  od
}
