// Matrices as people and their programs write them. Most are read as the B of a game with two
// states and a number for R, where no other size would expose a column too many.
#include "files.h"

namespace lqgame::test {
namespace {

using namespace std::string_literals;

const Table kWide = {{1, -2, 0}, {0.5, 0, 6}};

std::string GameWithB(const std::string& B) {
  return "A: [[1, 0], [0, 1]]\ncost: {R: 1}\nplayers:\n  - name: p\n    B: " + B + "\n";
}

Matrix InlineB(const std::string& B) { return FromText(GameWithB(B)).model().B; }

Game GameBeside(const std::string& game, const std::string& name, const std::string& contents) {
  const TemporaryDirectory folder;
  folder.Write(name, contents);
  return ReadGame(folder.Write("game.yaml", game));
}

Matrix CsvB(const std::string& contents) {
  return GameBeside(GameWithB("{file: B.csv}"), "B.csv", contents).model().B;
}

Matrix CsvC(const std::string& contents) {
  const std::string game = "A: eye(3)\ncost: {R: 1}\nplayers: [{B: 1, C: {file: C.csv}, V: 1}]\n";
  return GameBeside(game, "C.csv", contents).model().C;
}

// "v5.mat, variable: B"
Game StoredGame(const std::string& reference, const std::string& more = "") {
  return GameFile::FromText(GameWithB("{file: " + reference + "}") + more, Data("matrices/game"))
      .Build();
}

Matrix StoredB(const std::string& reference) { return StoredGame(reference).model().B; }

TEST_CASE("A matrix may be written as lists, as in MATLAB or as NumPy prints it") {
  CheckReadings(
      {"[[1, -2, 0], [0.5, 0, 6]]",
       "[[+1., -2E0, 0.0], [.5, -0, 6e+00],]",
       "\n      - [1, -2, 0]\n      - [0.5, 0, 6]",
       "\n    - - 1\n      - -2\n      - 0\n    - - 0.5\n      - 0\n      - 6",
       "\n      - 1 -2 0\n      - 0.5 0 6",
       "[['1', '-2', '0'], ['0.5', '0', '6']]",
       "[1 -2 0; 0.5 0 6]",
       "[1 -2 0; 0.5 0 6];",
       "[1 -2 0; 0.5 0 6;]  # inputs",
       "[1 -2 0; 0.5 0 6]; % inputs",
       "[1, -2, 0; 0.5, 0, 6]",
       "[1,-2,0;.5,0,6]",
       "[ 1\t-2\t0 ;\t5d-1 0 6 ]",
       "\"[1 -2 0; 0.5 0 6]\"",
       "'[1, -2, 0; 0.5, 0, 6]'",
       "1 -2 0; 0.5 0 6",
       "[1 0.5; -2 0; 0 6]'",
       "0.5 * [2 -4 0; 1 0 12]",
       "[1 -2 0\n        0.5 0 6]",
       "[1, -2, 0\n        0.5, 0, 6]",
       "[1 -2 0;  % position\n        0.5 0 6]",
       "[1 -2 ...\n        0; 0.5 0 6]",
       "\"[1 -2 0\n        0.5 0 6]\"",
       "\n      1 -2 0\n      0.5 0 6",
       "|\n      1 -2 0\n      0.5 0 6",
       ">\n      1 -2 0\n      0.5 0 6",
       "|\n      B =\n\n         1.0000   -2.0000   0\n         0.5000         0   6.0000",
       "|\n      1.0e+01 *\n\n      0.1000 -0.2000 0\n      0.0500 0 0.6000",
       "|\n      Columns 1 through 2\n      1 -2\n      0.5 0\n      Column 3\n      0\n      6",
       "[[ 1.  -2.   0. ]\n [ 0.5  0.   6. ]]",
       "[[ 1.e+00 -2.e+00  0.e+00] [ 5.e-01  0.e+00  6.e+00]]",
       "[[1 -2 0], [0.5 0 6]]",
       "[[1, -2, 0]; [0.5, 0, 6]]",
       "array([[ 1. , -2. ,  0. ],\n       [ 0.5,  0. ,  6. ]])",
       "array([[1, -2, 0], [0.5, 0, 6]], dtype=float32)",
       "np.array([[1, 0.5], [-2, 0], [0, 6]]).T",
       "numpy.array([[1, -2, 0],\n   [0.5, 0, 6]])",
       "[[np.float64(1.0), np.float64(-2.0), 0], [np.float64(0.5), 0, 6]]",
       "[1\u00A0\u22122\u00A00; 5e\u22121 0 6]",
       "[[1, \u20132, 0], [0.5, 0, 6]]"},
      kWide, InlineB);
}

TEST_CASE("A number is a multiple of I, and the other sizes settle a flat list") {
  CheckReadings({"3", "{diag: [3, 3]}", "{diag: [3 3]}", "{diag: 3}", "diag([3, 3])", "3*eye(2)",
                 "3 * np.eye(2)", "np.diag([3, 3])"},
                {{3, 0}, {0, 3}}, InlineB);
  CheckReadings({"[0, 0.1]", "[0 0.1]", "[0; 0.1]", "[0 0.1]'", "[0.  0.1]", "[[0], [0.1]]",
                 "[[0. ]\n [0.1]]", "array([0. , 0.1])"},
                {{0}, {0.1}}, InlineB);
  CheckReadings({"[1, 2]", "[1 2]", "[[1. 2.]]", "[[1, 2]]"}, {{1, 2}}, [](const std::string& C) {
    return FromText(GameWithB("1\n    V: 1\n    C: " + C)).model().C;
  });
  const Game scalar = FromText("A: [[2]]\nplayers: [{B: [1, 2], C: [3, 4], V: 1}]\ncost: {R: 1}");
  CHECK(Entries(scalar.model().B) == Table{{1, 2}});
  CHECK(Entries(scalar.model().C) == Table{{3}, {4}});
  CHECK(Entries(ParseMatrix("[1 -2 0; 0.5 0 6]")) == kWide);
}

TEST_CASE("A matrix that could be misread is refused with the cause") {
  CheckRefusals({{"[1 2; 3]", "game.yaml:5: players.p.B: row 2 has 1 entries, but row 1 has 2"},
                 {"[[1, 2],\n       [3]]", "game.yaml:6: players.p.B: row 2"},
                 {"[1 2\n       3 x]", "game.yaml:6: players.p.B: column 10"},
                 {"[1 2; 3 4; 5 6]", "is it transposed?"},
                 {"[1, 2, 3]", "expected 2 rows"},
                 {"[0; dt]", "found 'dt'"},
                 {"[1,5 2; 3,5 4]", "decimal comma"},
                 {"0,5", "decimal comma"},
                 {"[1,000 2; 3,000 4]", "thousands"},
                 {"[1+2i 0; 0 1]", "complex"},
                 {"[[1 ... 2]\n [3 ... 4]]", "NumPy did not print"},
                 {"[[1, .nan], [0, 1]]", "expected a finite number at (1,2), found NaN"},
                 {"[1 0; Inf 1]", "at (2,1), found infinity"},
                 {"1e999", "infinity"},
                 {"[[1, true], [0, 1]]", "found 'true'"},
                 {"[[1, null], [0, 1]]", "found nothing"},
                 {"[[1, , 2], [0, , 1]]", "found nothing"},
                 {"[1,,2; 3,,4]", "expected a number"},
                 {"0x10", "found '0x10'"},
                 {"[]", "empty list"},
                 {"", "found nothing"},
                 {"[[[1], [2]], [[3], [4]]]", "{steps:"},
                 {"{diag: [1 2; 3 4]}", "diag expects a list"},
                 {"{diagonal: [1, 2]}", "unknown key"}},
                InlineB);
}

TEST_CASE("Tables from spreadsheets and scripts read like a clean one") {
  CheckReadings({"1,-2,0\n0.5,0,6\n",
                 "1, -2, 0\r\n0.5, 0, 6",
                 "1,-2,0\r0.5,0,6\r",
                 "1,-2,0,\n0.5,0,6,\n,,,\n",
                 ",,,\n,1,-2,0\n,0.5,0,6\n",
                 "\"1\",\"-2\",\"0\"\n\"0.5\",\"0\",\"6\"\n",
                 "1\t-2\t0\n0.5\t0\t6\n",
                 "1\t-2\t0\n0,5\t0\t6\n",
                 "   1.0000000e+00  -2.0000000e+00   0.0000000e+00\n   5.0e-01   0   6\n",
                 "1,0 -2,0 0,0\n0,5 0,0 6,0\n",
                 "1;-2;0\n0,5;0;6\n",
                 "1;-2;0\n0.5;0;6\n",
                 "sep=;\n1;-2;0\n5,00E-01;0;6\n",
                 "1,-2,0\n\"0,5\",0,6\n",
                 "1 -2 0;\n0.5 0 6;\n",
                 "u1,u2,u3\n1,-2,0\n0.5,0,6\n",
                 "Input matrix, run 3\n\nu1,u2,u3\n1,-2,0\n\n0.5,0,6\n\n",
                 "Input matrix;;\nu1;u2;u3\n1;-2;0\n0,5;0;6\n",
                 "force [N],torque [N m],flow\n1,-2,0\n0.5,0,6\n",
                 "# B\n% from run 3\n1,-2,0 # position\n0.5,0,6\n",
                 ",0,1,2\n0,1.0,-2.0,0.0\n1,0.5,0.0,6.0\n",
                 "0,1,2\n1.0,-2.0,0.0\n0.5,0.0,6.0\n",
                 "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,-2,0\n\"2\",0.5,0,6\n",
                 ",u1,u2,u3\nposition,1,-2,0\nspeed,0.5,0,6\n",
                 "state,u1,u2,u3\n1,1,-2,0\n2,0.5,0,6\n",
                 "B = [1 -2 0; 0.5 0 6];\n",
                 "[[ 1.  -2.   0. ]\n [ 0.5  0.   6. ]]\n",
                 "\xEF\xBB\xBF"s + "1,\u22122,0\n0.5,\u00A00,6\n",
                 "Gr\xF6\xDF"s + "e\n1;\x96" + "2;0\n0,5;0;6\n",
                 "\u03B1,\u03B2,\u03B3\n1,-2,0\n0.5,0,6\n"},
                kWide, CsvB);
  CheckReadings({"0\n0.1\n", "0,0.1\n", "B\n0\n0.1\n", "0;0,1\n", "0\n0.0\n0.1\n"}, {{0}, {0.1}},
                CsvB);
  CheckReadings({"0,1\n1,0\n", "u1,u2\n0,1\n1,0\n"}, {{0, 1}, {1, 0}}, CsvB);
  CheckReadings({"1,0,0\n", "x,y,z\n1,0,0\n", ",0,1,2\n0,1,0,0\n"}, {{1, 0, 0}}, CsvC);
}

TEST_CASE("A table that could be misread is refused with its line") {
  CheckRefusals({{"1,2,3\n4,5\n", "B.csv:2: row 2 has 2 entries"},
                 {"1,2\n3\n", "B.csv:2: the rows differ in length"},
                 {"0\n0,1\n", "decimal commas"},
                 {"1,,2\n3,4,5\n", "B.csv:1: column 2 is empty"},
                 {"1,2\n3,O\n", "B.csv:2: column 2: expected a number, found 'O'"},
                 {"1,x\n1,2\n3,4\n", "B.csv:1"},
                 {"1,#N/A\n3,4\n", "B.csv:1"},
                 {"1,NaN\n3,4\n", "B.csv:1: expected a finite number"},
                 {"1 5%\n3 4%\n", "B.csv:1"},
                 {"1\t1,500\n3\t2,250\n", "decimals or thousands"},
                 {"1.234,5;2\n3;4\n", "B.csv:1"},
                 {"0,005\n0,1\n", "decimal comma"},
                 {"1,2\n3,4\nTotal,6\n", "B.csv:3"},
                 {"0,1.5,2.5\n1,3.5,4.5\n", "'index: true' or 'index: false'"},
                 {"Zustand,Kraft\n1,0\n2,1\n", "'index: true' or 'index: false'"},
                 {"", "found none"},
                 {"a,b\n", "found none"},
                 {"PK\x03\x04", ".xlsx"}},
                CsvB);
  CheckRefusals({{"0,1,2\n1,0,0\n0,1,0\n", "'header: true' or 'header: false'"},
                 {"1,2,3\n1.0,0.0,0.0\n0.0,1.0,0.0\n", "'header: true' or 'header: false'"}},
                CsvC);
}

TEST_CASE("The keys header and index settle what a table's look does not") {
  const auto read = [](const std::string& option) {
    const std::string game = GameWithB("{file: B.csv, " + option + "}");
    return Entries(GameBeside(game, "B.csv", "0,1.5\n1,2.5\n").model().B);
  };
  CHECK(read("index: true") == Table{{1.5}, {2.5}});
  CHECK(read("index: false") == Table{{0, 1.5}, {1, 2.5}});
  CHECK(read("header: true") == Table{{1}, {2.5}});
}

TEST_CASE("Binary files from NumPy, SciPy and HDF5 give the same matrix") {
  std::vector<std::string> plain = {"c-order.npy", "fortran-order.npy", "big-endian.npy",
                                    "single.npy",  "half.npy",          "real-complex.npy",
                                    "v4.mat",      "python-v7.3.mat"};
  std::vector<std::string> doubled = {"doubled-integers.npy"};
  std::vector<std::string> steps = {"steps.npy", "steps-fortran-order.npy"};
  for (const char* name : {"v5.mat", "compressed.mat", "v7.3.mat"}) {
    const std::string prefix = name + ", variable: "s;
    for (const char* variable : {"B", "sparse", "single", "plant.B"}) {
      plain.push_back(prefix + variable);
    }
    doubled.push_back(prefix + "doubled");
    steps.push_back(prefix + "steps");
  }
  CheckReadings(plain, kWide, StoredB);
  CheckReadings(doubled, {{2, -4, 0}, {1, 0, 12}}, StoredB);
  CheckReadings(steps, {{3, -6, 0}, {1.5, 0, 18}}, [](const std::string& reference) {
    return StoredGame(reference, "horizon: 4").model(2).B;
  });
}

TEST_CASE("A sparse matrix of version 4 has its own size, whatever the order of its entries") {
  CheckReadings({"sparse-v4.mat, variable: B"}, kWide, StoredB);
  CheckRefusals({{"sparse-v4.mat, variable: complex", "complex numbers"}}, StoredB);
}

TEST_CASE("A variable that was appended again has its last value") {
  CheckReadings({"appended-v4.mat", "appended-v5.mat"}, kWide, StoredB);
}

TEST_CASE("A binary file without the matrix is refused with what it does hold") {
  CheckRefusals(
      {{"missing.npy", "missing.npy: cannot read the file"},
       {"complex.npy", "complex numbers"},
       {"words.npy", "expected an array of numbers"},
       {"steps.npy", "add 'horizon: 4'"},
       {"v5.mat", "say which variable"},
       {"v5.mat, variable: b", "did you mean 'B'"},
       {"v7.3.mat, variable: plant", "one of its fields after a dot: B"},
       {"v5.mat, variable: complex", "complex numbers"},
       {"compressed.mat, variable: note", "expected a numeric array, but 'note' is text"}},
      StoredB);
}

TEST_CASE("A MATLAB object is refused by name, and hides nothing beside it") {
  const std::string in =
      GENERATE("awkward-v5.mat", "awkward-compressed.mat", "awkward-v7.3.mat") + ", variable: "s;
  CheckReadings({in + "z", in + "plant.B"}, kWide, StoredB);
  CheckRefusals({{in + "sys", "'sys' is a MATLAB object"},
                 {in + "longer_name", "ssdata(longer_name)"},
                 {in + "sys.A", "'sys' is a MATLAB object"},
                 {in + "plant.sys", "ssdata(plant.sys)"}},
                StoredB);
}

TEST_CASE("A function handle and a cycle of cells are refused") {
  CheckRefusals({{"awkward-v7.3.mat, variable: handle", "function handle"},
                 {"awkward-v7.3.mat, variable: cycle", "nested too deeply"}},
                StoredB);
}

TEST_CASE("Sparse entries in the same place add up") {
  const std::string file = GENERATE("awkward-v5.mat", "awkward-compressed.mat", "awkward-v7.3.mat");
  CheckReadings({file + ", variable: repeated"}, kWide, StoredB);
}

TEST_CASE("A binary file that is cut short is never read as zeros") {
  for (const std::string name : {"c-order.npy", "v4.mat", "v5.mat", "compressed.mat", "v7.3.mat"}) {
    const std::string bytes = ReadFile(Data("matrices/" + name));
    const std::string game =
        GameWithB("{file: " + name + (name.ends_with(".mat") ? ", variable: B}" : "}"));
    for (const std::size_t size : {std::size_t{0}, bytes.size() / 2 + 1, bytes.size() - 8}) {
      CAPTURE(name, size);
      CHECK_THAT(ErrorOf([&] { GameBeside(game, name, bytes.substr(0, size)); }),
                 Catch::Contains(name));
    }
  }
}

}  // namespace
}  // namespace lqgame::test
