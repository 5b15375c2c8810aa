function [sample, trajectories] = simulate(game, result, varargin)
%SIMULATE Play strategies out, and sample their cost.
%   SAMPLE = lqgame.simulate(GAME, RESULT) estimates the cost by Monte Carlo, with its standard
%   error and the exact cost. The arguments are those of lqgame.certify, and the flags include
%   'runs', 'steps' and 'seed'.
%
%   [SAMPLE, TRAJECTORIES] = lqgame.simulate(...) also returns the matrices TRAJECTORIES.mean and
%   TRAJECTORIES.sampled, with a row for each step, and the names of their columns in
%   TRAJECTORIES.columns. The flag 'state' gives their first state.
%
%   Example:
%     r = lqgame.solve('equal-sensors');
%     [s, paths] = lqgame.simulate('equal-sensors', r, 'state', [-10 0 0 0]);
%     plot(paths.mean(:, strcmp(paths.columns, 'x1')))
%
%   See also lqgame.solve, lqgame.certify.

[folder, cleanup] = lqgame.internal.scratch_folder(); %#ok<ASGLU>
operands = {lqgame.internal.game_file(game, folder), lqgame.internal.result_file(result, folder)};
flags = [varargin, {'json', true}];
file = fullfile(folder, 'trajectories.csv');
if nargout > 1
  flags = [flags, {'output', file}];
end
json = lqgame.internal.run_program('simulate', operands, flags, folder);
sample = lqgame.internal.from_json(json);
if nargout > 1
  trajectories = read_trajectories(file);
end
end

function trajectories = read_trajectories(file)
rows = strsplit(strtrim(lqgame.internal.read_text(file)), char(10));
% A heading is in quotes if it holds a comma or a quote.
headings = regexp(rows{1}, '("[^"]*")+|[^,]+', 'match');
trajectories.columns = strrep(regexprep(headings(2:end), '^"|"$', ''), '""', '"');
fields = regexp(rows(2:end)', ',', 'split');
fields = vertcat(fields{:});
numbers = str2double(fields(:, 2:end));
trajectories.mean = numbers(strcmp(fields(:, 1), 'mean'), :);
trajectories.sampled = numbers(strcmp(fields(:, 1), 'sampled'), :);
end
