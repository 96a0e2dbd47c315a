-- What \df+ sees. Constraints pin these signatures, so none may change.
\pset format unaligned
\pset tuples_only
SELECT format(E'%s(%s)\n  %s\n  volatility %s, parallel %s, %s, cost %s, %s', proname,
              pg_get_function_arguments(p.oid), pg_get_function_result(p.oid), provolatile,
              proparallel, CASE WHEN proisstrict THEN 'strict' ELSE 'not strict' END, procost,
              CASE WHEN obj_description(p.oid) <> '' THEN 'described' ELSE 'not described' END)
  FROM pg_proc p JOIN pg_depend d ON d.objid = p.oid AND d.deptype = 'e'
       JOIN pg_extension e ON e.oid = d.refobjid
 WHERE extname = 'jsonschema_witness' ORDER BY proname, pg_get_function_arguments(p.oid);

SELECT obj_description('schema_includes'::regproc);
SELECT extversion, extrelocatable FROM pg_extension WHERE extname = 'jsonschema_witness';
