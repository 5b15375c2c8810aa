function package_checks(name)
% Runs one check of the package +lqgame, in the current folder.
feval(name);
end

function game = chase()
game.A = [1 0.1; 0 1];
game.W = diag([0 2e-4]);
game.players = struct('name', {'p', 'e'}, 'B', {[0; 0.1], [0; -0.1]}, 'C', [1 0], 'V', 1);
game.cost = struct('Q', 1e-3, 'R', struct('p', 1, 'e', -8));
end

function expect_error(identifier, text, call)
try
  call();
catch caught
  assert(caught.identifier, identifier);
  assert(~isempty(strfind(caught.message, text)), caught.message);
  return
end
error('expected an error that says "%s"', text);
end

function reference_values()
r = lqgame.solve('equal-sensors');
assert([r.cost, r.certificate.lower], [2.871546210e-3, 2.850545851e-3], -1e-8);
c = lqgame.certify('equal-sensors', r);
assert(c.certificate.upper, 2.899608768e-3, -1e-8);
finite = lqgame.solve('equal-sensors', 'set', {'horizon=50'}, 'max_iterations', 100);
assert(finite.cost, 6.014305506, -1e-8);
assert(size(finite.strategies{1}.H), [2 4 50]);
again = lqgame.certify('equal-sensors', finite, 'set', 'horizon=50');
assert(again.cost, finite.cost, -1e-12);
end

function structs()
% One player, with no sensor, and no digit lost: P solves P = 1 + a^2 P / (1 + P).
a = 1 / 3;
lone = struct('A', a, 'W', 1, 'horizon', Inf, 'players', struct('name', 'p', 'B', 1, 'C', []), ...
              'cost', struct('Q', 1, 'R', 1));
again = lqgame.solve(lone, 'method', 'lqg');
assert(again.cost, (a^2 + sqrt(a^4 + 4)) / 2, -1e-14);
% Time is the third axis. Nobody moves the state 1, 2, 6.
lone.A = cat(3, 2, 3);
lone.horizon = 2;
lone.x0 = 1;
lone.X0 = 0;
lone.W = 0;
lone.players.B = 0;
again = lqgame.solve(lone);
assert(again.cost, 1 + 4 + 36, -1e-12);

game = chase();
r = lqgame.solve(game);
game.A = sparse(game.A);
game.x0 = [0; 0];
B = game.players(1).B;
save('-v7', 'model.mat', 'B');
game.players(1).B = struct('file', 'model.mat');
again = lqgame.solve(game);
assert(again.cost, r.cost);
end

function simulation()
game = chase();
r = lqgame.solve(game);
[s, paths] = lqgame.simulate(game, r, 'runs', 200, 'steps', 30, 'state', [-10 0.5]);
assert(s.exact_cost, r.cost, -1e-12);
assert(abs(s.cost - r.cost) < 4 * s.standard_error);
assert(paths.columns(1:4), {'step', 'x1', 'x2', 'u.p.1'});
assert(size(paths.sampled), [31, numel(paths.columns)]);
assert(paths.mean(1:2, 1:2), [0 -10; 1 -9.95], 1e-12);
end

function text_stays_text()
game = chase();
game.name = 'H∞ "duel", 100% $(touch ran) \n';
r = lqgame.solve(game);
assert(r.game, game.name);
folder = '-it''s a "folder" $(touch ran) `touch ran`; *';
mkdir(['./' folder]);
setenv('TMPDIR', fullfile(pwd(), folder));
file = fullfile(folder, 'my game.yaml');
stream = fopen(file, 'w');
fprintf(stream, '{A: 0, W: 3, players: [{name: p, B: 1}], cost: {Q: 1, R: 1}}');
fclose(stream);
again = lqgame.certify(file, lqgame.solve(file));
assert(again.cost, 3, -1e-12);
assert(~isfile('ran'));
assert(numel(readdir(folder)), 3);
end

function failures()
game = chase();
expect_error('lqgame:input', 'did you mean', @() lqgame.solve(setfield(game, 'horizn', 3)));
expect_error('lqgame:input', 'W: expected finite', @() lqgame.solve(setfield(game, 'W', NaN)));
expect_error('lqgame:input', 'A: expected real', @() lqgame.solve(setfield(game, 'A', 1i)));
expect_error('lqgame:input', 'pairs', @() lqgame.solve(game, 'method'));
expect_error('lqgame:input', 'not a double', @() lqgame.certify(game, 1));
r = lqgame.solve('equal-sensors', 'max_iterations', 2);
assert(r.status, 'not_converged');
[~, identifier] = lastwarn();
assert(identifier, 'lqgame:warning');
r = lqgame.solve('noisy-pursuer');
again = lqgame.certify('noisy-pursuer', r);
assert(again.certificate.upper, Inf);
end
