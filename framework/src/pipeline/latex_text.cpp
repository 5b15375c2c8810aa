// EscapeLatex of markup.h. It relies only on LaTeX's default fonts, which are in OT1 and TS1.
#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <map>
#include <sstream>

#include "io/text.h"
#include "pipeline/markup.h"

namespace lqgame::pipeline {
namespace {

// Each table alternates a character and what stands for it. A row that began with [ or * would be
// read as an argument of the \\ before it.
constexpr const char* kInText = R"(
  \ \textbackslash{}  ~ \textasciitilde{}  ^ \textasciicircum{}  < \textless{}  > \textgreater{}
  | \textbar{}  & \&  % \%  $ \$  # \#  _ \_  { \{  } \}  [ {[}  * {*}
  " \texttt{\char34}  ` \textasciigrave{}  ' \textquotesingle{}
  Α A  Β B  Ε E  Ζ Z  Η H  Ι I  Κ K  Μ M  Ν N  Ο O  Ρ P  Τ T  Χ X  ο o)";

constexpr const char* kInMathematics = R"(
  α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ϵ \epsilon  ζ \zeta  η \eta  θ \theta
  ϑ \vartheta  ι \iota  κ \kappa  λ \lambda  μ \mu  ν \nu  ξ \xi  π \pi  ϖ \varpi  ρ \rho
  ϱ \varrho  σ \sigma  ς \varsigma  τ \tau  υ \upsilon  φ \varphi  ϕ \phi  χ \chi  ψ \psi  ω \omega
  Γ \Gamma  Δ \Delta  ∆ \Delta  Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi
  Ψ \Psi  Ω \Omega  ∞ \infty  − -  ∓ \mp  ⋅ \cdot  ∙ \cdot  ∘ \circ  ∗ \ast  ⋆ \star  √ \surd
  ≤ \leq  ≥ \geq  ≠ \neq  ≈ \approx  ≃ \simeq  ∼ \sim  ≡ \equiv  ∝ \propto  ≪ \ll  ≫ \gg
  ≺ \prec  ≻ \succ  ⪯ \preceq  ⪰ \succeq  ≼ \preceq  ≽ \succeq  ∈ \in  ∉ \notin  ⊂ \subset
  ⊆ \subseteq  ⊃ \supset  ⊇ \supseteq  ∪ \cup  ∩ \cap  ∅ \emptyset  ∀ \forall  ∃ \exists
  ∧ \wedge  ∨ \vee  ⊗ \otimes  ⊕ \oplus  ⊤ \top  ⊥ \perp  ‖ \|  ∥ \|  ⟨ \langle  ⟩ \rangle
  ∂ \partial  ∇ \nabla  ∑ \sum  ∏ \prod  ∫ \int  ℓ \ell  ℏ \hbar  ⋯ \cdots  ′ {}'  ″ {}''
  → \rightarrow  ← \leftarrow  ↔ \leftrightarrow  ↑ \uparrow  ↓ \downarrow  ↦ \mapsto
  ⇒ \Rightarrow  ⇐ \Leftarrow  ⇔ \Leftrightarrow  ✓ \surd  ℝ \mathbf{R}  ℕ \mathbf{N}
  ℤ \mathbf{Z}  ℂ \mathbf{C}  𝔼 \mathbf{E}  ℋ \mathcal{H}  ℒ \mathcal{L}  𝒩 \mathcal{N}
  ⁰ {}^0  ¹ {}^1  ² {}^2  ³ {}^3  ⁴ {}^4  ⁵ {}^5  ⁶ {}^6  ⁷ {}^7  ⁸ {}^8  ⁹ {}^9  ⁺ {}^+  ⁻ {}^-
  ⁱ {}^i  ⁿ {}^n  ᵀ {}^T  ᵏ {}^k  ᵗ {}^t  ₀ {}_0  ₁ {}_1  ₂ {}_2  ₃ {}_3  ₄ {}_4  ₅ {}_5  ₆ {}_6
  ₇ {}_7  ₈ {}_8  ₉ {}_9  ₊ {}_+  ₋ {}_-  ᵢ {}_i  ⱼ {}_j  ₖ {}_k  ₙ {}_n  ₜ {}_t  ₓ {}_x)";

// pdflatex reads these as they are, and also U+00A1 to U+017E apart from those that need T1 fonts.
constexpr std::string_view kTypeset = "–—‘’“”…†‡•‰€™ȘșȚț";
constexpr std::string_view kNeedOtherFonts = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

// Combining accents, as in x̂.
const std::map<char32_t, std::string_view> kAccents = {
    {0x300, "\\`"}, {0x301, "\\'"}, {0x302, "\\^"},  {0x303, "\\~"},
    {0x304, "\\="}, {0x307, "\\."}, {0x308, "\\\""}, {0x30C, "\\v"}};

std::map<std::string, std::string, std::less<>> ReadLatexTables() {
  std::map<std::string, std::string, std::less<>> commands;
  for (const bool mathematics : {false, true}) {
    std::istringstream words(mathematics ? kInMathematics : kInText);
    for (std::string character, command; words >> character >> command;) {
      commands[character] = mathematics ? "\\ensuremath{" + command + "}" : command;
    }
  }
  return commands;
}

struct Character {
  std::string_view bytes;
  char32_t code = 0;
};

// A byte that is not UTF-8 is read as the replacement character.
Character TakeCharacter(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text[0]);
  const int ones = std::countl_one(first);
  const std::size_t size = ones == 0 ? 1 : ones;
  bool valid = ones != 1 && size <= 4 && size <= text.size();
  char32_t code = first & (0x7F >> ones);
  for (std::size_t i = 1; valid && i < size; ++i) {
    valid = (text[i] & 0xC0) == 0x80;
    code = code << 6 | (text[i] & 0x3F);
  }
  const Character character =
      valid ? Character{text.substr(0, size), code} : Character{"\uFFFD", 0xFFFD};
  text.remove_prefix(valid ? size : 1);
  return character;
}

std::string ToLatexCharacter(const Character& character) {
  static const auto kCommands = ReadLatexTables();
  const auto [bytes, code] = character;
  if (const auto found = kCommands.find(bytes); found != kCommands.end()) return found->second;
  const bool latin = code >= 0xA1 && code <= 0x17E && kNeedOtherFonts.find(bytes) == bytes.npos;
  if (code < 0x80 || latin || kTypeset.find(bytes) != bytes.npos) return std::string(bytes);
  // Only the engines that read all of Unicode have \Umathchar.
  return fmt::format(R"({{\ifdefined\Umathchar {}\else[U+{:04X}]\fi}})", bytes,
                     static_cast<std::uint32_t>(code));
}

}  // namespace

std::string EscapeLatex(std::string_view text) {
  const std::string line = OneLine(text);
  std::string latex, last;  // The last character is held back, since an accent may follow.
  bool in_quotes = false;
  for (std::string_view rest = line; !rest.empty();) {
    const Character character = TakeCharacter(rest);
    if (const auto accent = kAccents.find(character.code); accent != kAccents.end()) {
      last = fmt::format("{}{{{}}}", accent->second, last);
      continue;
    }
    std::string next = ToLatexCharacter(character);
    if (character.code == '\'') {
      const bool after_letter = last.size() == 1 && io::IsLetter(last[0]);
      const bool apostrophe = after_letter && !rest.empty() &&
                              (io::IsLetter(rest[0]) || (rest[0] == ' ' && !in_quotes));
      if (apostrophe) next = character.bytes;
      if (!apostrophe) in_quotes = !in_quotes;
    }
    latex += last;
    if (next == last && (next == "-" || next == ",")) latex += "{}";  // No ligature.
    last = std::move(next);
  }
  return latex + last;
}

}  // namespace lqgame::pipeline
