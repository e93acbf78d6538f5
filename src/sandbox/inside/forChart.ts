// The entry of what runs in QuickJS around a data chart. It is apart, since reading Liquid's code takes time.
import './globals.js';
import { compileChart } from '../../programs/charts/compileChart.js';
import { borrowFilters } from '../lentFilters.js';
import { filter } from './globals.js';
import { listen } from './listen.js';

borrowFilters(filter);
listen((chart) => compileChart(chart).machine);
