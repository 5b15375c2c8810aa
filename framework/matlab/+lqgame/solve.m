function result = solve(game, varargin)
%SOLVE Solve a game, and certify the answer.
%   RESULT = lqgame.solve(GAME) takes a struct with the keys of a game file, the name of such a
%   file, or the name of a shipped game. RESULT has the keys of a result file.
%
%   RESULT = lqgame.solve(GAME, NAME, VALUE, ...) passes flags to "lqgame solve", such as 'method',
%   'tolerance' and 'set'. A cell array repeats its flag.
%
%   A solve without a solution warns, and says why in RESULT.status and RESULT.message. Bad input
%   raises the error lqgame:input.
%
%   Example:
%     r = lqgame.solve('equal-sensors', 'method', 'nash', 'set', 'cost.R.evader=-10');
%     r.certificate.gap
%
%   See also lqgame.certify, lqgame.simulate.

[folder, cleanup] = lqgame.internal.scratch_folder(); %#ok<ASGLU>
file = fullfile(folder, 'result.mat');
operands = {lqgame.internal.game_file(game, folder)};
lqgame.internal.run_program('solve', operands, [varargin, {'output', file}], folder);
result = load(file);
end
