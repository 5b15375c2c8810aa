function report = certify(game, result, varargin)
%CERTIFY Measure how far strategies are from an equilibrium.
%   REPORT = lqgame.certify(GAME, RESULT) computes the cost and the certificate of the strategies
%   in RESULT, played in GAME. RESULT is a struct from lqgame.solve, any struct with the field
%   strategies, or the name of a result file. Names and values after it are flags, as in
%   lqgame.solve.
%
%   Example:
%     r = lqgame.solve('equal-sensors');
%     c = lqgame.certify('equal-sensors', r, 'set', 'players.pursuer.V=2');
%
%   See also lqgame.solve, lqgame.simulate.

[folder, cleanup] = lqgame.internal.scratch_folder(); %#ok<ASGLU>
operands = {lqgame.internal.game_file(game, folder), lqgame.internal.result_file(result, folder)};
json = lqgame.internal.run_program('certify', operands, [varargin, {'json', true}], folder);
report = lqgame.internal.from_json(json);
end
