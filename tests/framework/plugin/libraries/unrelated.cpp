// A shared library that has nothing to do with lqgame.
int Answer() { return 42; }
