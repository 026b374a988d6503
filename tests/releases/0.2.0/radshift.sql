BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "absences" VALUES(1,'ward',4,'2027-01-11 12:00:00.000000','2027-01-11','2027-01-11',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(2,'ward',4,'2027-01-11 12:00:00.000000','2027-01-12','2027-01-12',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(3,'ward',6,'2027-01-11 12:00:00.000000','2027-01-13','2027-01-13',NULL,NULL,NULL);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0008');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Mon Jan 11','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Mon Jan 11 became version 2. Mon Jan 11 · Eli Fox: off → Neuro','Hana Ito');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Tue Jan 12','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Tue Jan 12 became version 3. Tue Jan 12 · Hana Ito: off → Neuro','Hana Ito');
INSERT INTO "audit" VALUES(6,'ward','2027-01-11 12:00:00.000000','Hana Ito','Hana Ito can''t take Neuro on Tue Jan 12','');
INSERT INTO "audit" VALUES(7,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Tue Jan 12 became version 4. Tue Jan 12 · Omar Reyes: off → Neuro','Hana Ito');
INSERT INTO "audit" VALUES(8,'ward','2027-01-11 12:00:00.000000','Hana Ito','Signed in to the desk','');
INSERT INTO "audit" VALUES(9,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked: leave, Tue Jan 26, until 12:00','');
INSERT INTO "audit" VALUES(10,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked for a swap: Ben Ode gives Body on Fri Jan 15 to Eli Fox.','');
INSERT INTO "audit" VALUES(11,'ward','2027-01-11 12:00:00.000000','Cara Lind','Cara Lind is out Wed Jan 13','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','f1254e6c7657014e78cc465260b9fcc419283b8ed596dd5fcc8e83194ebe54aa',X'504B0304140000000800E994985DBDA35992200000002700000010000000617661696C6162696C6974792E637376F34BCC4DD531323032D73530D4353441304DB95C52CB148212F3750C740CB900504B0304140000000800E994985D48DE5E54EC010000030400000F0000006465706172746D656E742E746F6D6CB5534D6FDB300CBDEB5710EA35C857B10F74D821EB76EC56A01876288C80B1995888247AB4D4D4FBF5A39C342DD61D372088F344F2F1E93DE70256D050879202C5047D40EF8122E75D0B8941087B8E801BCE690ADFA21F6015113036708D82A5DE40C010782718FA0FF0C53B703DF4CA4853B3650998E0232C4CC440FAC3FE4069AC492ED02F8EE3C92A90B81A67D7AD7EEFD81A737FDFE43454D579E82B65D1428343AFF0DE068E760236652A8F0335236A73796CC5D9CAF449AFA4BDF3F757F3B97E0CA964D5F1EE045FEFF8C4CDF09F57DC14A3FEC98EE5090AFDCC4EE8487773CAA16B071DD5F5923DBD587F4BDC798203CB1E0E2D09416A69804E684B62CDDE8DDCF68829D6644DCD3E8778A4BF3D9FC3A2287C81977FE04BDD5F739FC6C1C5049613B8AC0CEB3A39B8BE8859A83FAF157E2ECE201C88F6CF7A6ACE315993A32B4ED8E29E351D4901C7CE808F0ADEFC85F0AE65F54FB25E81B7708CF889574F358B9CDCC9BEB15A9DC93A8AE8D3306A2D61D6E8D57C94CAB4ECDD2943FBFDAEBCAF1AD3C679A7619BBE6C5C474EAEA6F5A96BA12D9DC7185DDC55861E488667F1DA5340C9DB8CFF153BA63BD27AACF7EA64ABA3E44BE942B071EC7937943A769DF003FAB1A5A7757031A7F1366F8BE2036D2A93651C6C53EAFAABD94C38E1941E31E89B3065D929CD6F504B0304140000000800E994985D5464DDCA560000006E0000000C00000072657175657374732E637376F34BCC4DD5712BCACFD509C9D7F1CECC4BD171292DA9D4094FCD4CCF28E1724ACD53F04F49D531323032D73530D4353240300D75725213CB527574B85C733215DCF22BE0528696C8CCF2C4BC121DA7FC944A1D232E00504B0304140000000800E994985D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800E994985DBDA359922000000027000000100000000000000000000000800100000000617661696C6162696C6974792E637376504B01021403140000000800E994985D48DE5E54EC010000030400000F000000000000000000000080014E0000006465706172746D656E742E746F6D6C504B01021403140000000800E994985D5464DDCA560000006E0000000C000000000000000000000080016702000072657175657374732E637376504B01021403140000000800E994985D4E6BEEA4B40000004B0100000900000000000000000000008001E702000073746166662E637376504B05060000000004000400EC000000C20300000000',NULL,'http://127.0.0.1:36649');
CREATE TABLE drafts (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	subject VARCHAR NOT NULL, 
	revision INTEGER NOT NULL, 
	base BLOB NOT NULL, 
	edits BLOB NOT NULL, 
	note VARCHAR NOT NULL, 
	CONSTRAINT drafts_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT drafts_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "drafts" VALUES(1,'ward',1,'2027-01-11',1,X'789C55CF310AC3300C85E1BB6856C0529C0632766F2F6032186282073B60BB4329BD7BD51682BCBD5F7C8B5E509B2F0D1660C3F3606820028490377D9AE4E46B8D7B4E21B70A8B7306E17A6C4FC069C56FDC7C4A07E0E55FF7F02852B31469481DA413B2146BC81DE4135AA951C3B1836307AD86B68356C11521C55A83BCEC64EF25FED6FB0313DE4F03',X'7801AB564AC9CF4B55B28A0602631D25BFD4D2A27C251DF3D8581D64BE09880F46698939C5A9409E52691E5423909D9C9F979693995C520C3427B6160043731AC5','');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'ward','wdkBWFx_gzYFEPG1Vze675879Iwa5WXt','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA','review',NULL);
INSERT INTO "links" VALUES(3,'ward','J9SRphLmw16ne-OlKD9_Yjtz6bR2ERCp','board',NULL);
INSERT INTO "links" VALUES(4,'ward','E-Q0yOh3hYV0N1IYkTphGWlhB7Dnmqid','personal',4);
INSERT INTO "links" VALUES(5,'ward','MVibmywtTZwKIx3snmZRuQBWjV0GqEqh','calendar',4);
INSERT INTO "links" VALUES(6,'ward','-Qwy9MxbZjuzlDCgBgidvNMxu3140W-R','calendar',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
INSERT INTO "marks" VALUES('ward','request c6f771fed21b715f');
INSERT INTO "marks" VALUES('ward','request cd6a6a0a5da3416b');
INSERT INTO "marks" VALUES('ward','request 9c81df3c4afcf50a');
INSERT INTO "marks" VALUES('ward','request 96339e99127ae18b');
INSERT INTO "marks" VALUES('ward','request 28eb76654defd572');
INSERT INTO "marks" VALUES('ward','request 6195f53d532fb5ee');
INSERT INTO "marks" VALUES('ward','request f63c6b404bb7e91d');
INSERT INTO "marks" VALUES('ward','request 892b9ad128d797da');
INSERT INTO "marks" VALUES('ward','request 85112196d31bc86b');
INSERT INTO "marks" VALUES('ward','request 33fe3f69b86472db');
INSERT INTO "marks" VALUES('ward','request 858e220020b9be5b');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "moves" VALUES(1,'ward',2,7,'2027-01-11','2027-01-11',1,NULL,'2027-01-11 13:00:00.000000');
INSERT INTO "moves" VALUES(2,'ward',3,1,'2027-01-12','2027-01-12',0,'2027-01-11 12:00:00.000000','2027-01-11 13:00:00.000000');
INSERT INTO "moves" VALUES(3,'ward',4,2,'2027-01-12','2027-01-12',1,NULL,'2027-01-11 13:00:00.000000');
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'ward','d82dc27484be493cb1140fe43ce9a7ed','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/04125fce", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/1|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000001','1798137559.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','197502b638324595af766ead133daa00','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/04125fce", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/1|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137559.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','839525a9116c48889c0c78a760fbfd56','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}]}',1,NULL,NULL,'sent',1,'D00000001','1798137559.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','cb38ddf7315443418a9bea6231a7a1fc','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}]}',2,NULL,NULL,'sent',1,'D00000002','1798137559.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','9a5cf44c72f64e719076fd0775c1c2c7','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}, {"block_id": "/page/aa109e09", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/schedule/wdkBWFx_gzYFEPG1Vze675879Iwa5WXt?day=2027-01-11|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 2. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 2','sent',1,'C00000008','1798137560.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','ead78a15e5744b6195748a98bb5c0d11','eli@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/3", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":1}", "style": "primary"}, {"type": "button", "action_id": "Decline/1", "text": {"type": "plain_text", "text": "I can''t", "emoji": false}, "value": "{\"move\":1}"}]}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "A reply here reaches the chiefs. You need give no reason: I pass on only words about coming, travel and time, and keep nothing else.", "verbatim": true}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1798137560.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','eb7ff4ca5f3248a6bf5eb0f084012ae8','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "You are taken off Neuro on Mon Jan 11. You have nothing to make up.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000004','1798137560.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','b0c5fd1d185a4b8ba4214977edb9a78b','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/9d1b0e74", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/2|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000001','1798137560.000018',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','69d57e9dff014bc787c31ff9a362ef4d','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/9d1b0e74", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/2|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137560.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(10,'ward','3169a617523146368b06687f663128ef','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}}]}',8,NULL,NULL,'sent',1,'D00000001','1798137560.000018',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(11,'ward','b5b14aed4ab041e1b988f8973a9f185b','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}}]}',9,NULL,NULL,'sent',1,'D00000002','1798137560.000019',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(12,'ward','fcc97949f8f44a40b4cea3e94aeaddce','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Tue Jan 12 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}}, {"block_id": "/page/3319cfb3", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/schedule/wdkBWFx_gzYFEPG1Vze675879Iwa5WXt?day=2027-01-12|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 3. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 3','sent',1,'C00000008','1798137560.000020',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(13,'ward','a1552abde5364c039c89e416b6b8b8b5','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/3", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":2}", "style": "primary"}, {"type": "button", "action_id": "Decline/1", "text": {"type": "plain_text", "text": "I can''t", "emoji": false}, "value": "{\"move\":2}"}]}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "A reply here reaches the chiefs. You need give no reason: I pass on only words about coming, travel and time, and keep nothing else.", "verbatim": true}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1798137560.000024',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(14,'ward','acc00703a55e419d99a6db8b32516ef7','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "You are taken off Neuro on Tue Jan 12. You have nothing to make up.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000004','1798137560.000021',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(15,'ward','057b9d593b0f4edb89c9f821bbe0602b','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "Hana Ito can''t take Neuro on Tue Jan 12.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137560.000026',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(16,'ward','64d4f9b327ea4977ac0d4455254bb419','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nHana Ito can''t take Neuro on Tue Jan 12.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":3,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":3,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/ea1c3ee2", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/3|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000001','1798137560.000028',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(17,'ward','1e2a83a2fffb4adcb096d349e9beab25','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nHana Ito can''t take Neuro on Tue Jan 12.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":3,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":3}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":3}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":3,\"move\":0}"}]}]}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/ea1c3ee2", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/3|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137560.000027',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(18,'ward','7ab3bc6789d148d5b751b0eb399f3744','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}}]}',16,NULL,NULL,'sent',1,'D00000001','1798137560.000028',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(19,'ward','9f1b7bed2a944576925fc551655b2fd9','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Tue Jan 12*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}}]}',17,NULL,NULL,'sent',1,'D00000002','1798137560.000027',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(20,'ward','1826410b038f444bafd48d6f10f71178','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Tue Jan 12 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}}, {"block_id": "/page/3319cfb3", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/schedule/wdkBWFx_gzYFEPG1Vze675879Iwa5WXt?day=2027-01-12|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 4. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 4','sent',1,'C00000008','1798137560.000030',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(21,'ward','56053bf2e58142ae87968e4622c6eda6','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Tue Jan 12", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Tue Jan 12: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":3,\"move\":0}"}}, {"block_id": "ward/3", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":3}", "style": "primary"}, {"type": "button", "action_id": "Decline/1", "text": {"type": "plain_text", "text": "I can''t", "emoji": false}, "value": "{\"move\":3}"}]}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "A reply here reaches the chiefs. You need give no reason: I pass on only words about coming, travel and time, and keep nothing else.", "verbatim": true}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137560.000029',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(22,'ward','1f21bc64bc5f4f05ab6dd19ddd124903','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(23,'ward','68c72d89025a4a65b806faf184a9d31c','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "I have asked the chiefs for your leave, Tue Jan 26, until 12:00.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawRequest/0", "text": {"type": "plain_text", "text": "Withdraw", "emoji": false}, "value": "{\"request\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1798137560.000038',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(24,'ward','12e4983fee384cf09a417795b039610c','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(25,'ward','93ccb9d6b40c4c78b82e263d5b3fca6c','hana@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks for leave, Tue Jan 26, until 12:00*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1798137562.000040',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(26,'ward','3ecc04f5ec7146f1ad9bcdb6c1ea5529','omar@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks for leave, Tue Jan 26, until 12:00*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1798137562.000041',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(27,'ward','e3f43522a24d48fd9dfed2ace627ab5b','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Body on Fri Jan 15*\nChoose whom to ask. The rules hold for each of these.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "static_select", "action_id": "OfferSwap/0", "placeholder": {"type": "plain_text", "text": "Give it to", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Hana Ito", "emoji": false}, "value": "{\"swap\":1}"}, {"text": {"type": "plain_text", "text": "Dev Rao", "emoji": false}, "value": "{\"swap\":2}"}, {"text": {"type": "plain_text", "text": "Eli Fox", "emoji": false}, "value": "{\"swap\":3}"}, {"text": {"type": "plain_text", "text": "Omar Reyes", "emoji": false}, "value": "{\"swap\":4}"}]}, {"type": "static_select", "action_id": "OfferSwap/1", "placeholder": {"type": "plain_text", "text": "Swap with", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Ana Ruiz: Neuro on Fri Jan 15", "emoji": false}, "value": "{\"swap\":5}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1798137562.000042',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(28,'ward','aa8d02641f6a463580faecbee13896b3','eli@example.org','swaps 3','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks you for a swap*\nBen Ode gives Body on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "AcceptSwap/0", "text": {"type": "plain_text", "text": "Accept", "emoji": false}, "value": "{\"swap\":3}", "style": "primary"}, {"type": "button", "action_id": "DeclineSwap/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"swap\":3}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1798137562.000043',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(29,'ward','561e45875fff4db6a09fea10c23417b4','hana@example.org','proposals 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cara Lind is out Wed Jan 13 (Mammo)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":4,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":4,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":4}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":4}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":4}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":4,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Hana Ito: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":4,\"move\":1}"}]}]}, {"block_id": "ward/7", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/7478ab41", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/4|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'waiting',0,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(30,'ward','fb62e3a193694391b3cc1670e24326d2','omar@example.org','proposals 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cara Lind is out Wed Jan 13 (Mammo)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":4,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Hana Ito: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":4,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":4}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":4}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":4}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":4,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Hana Ito: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":4,\"move\":1}"}]}]}, {"block_id": "ward/7", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "/page/7478ab41", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/Q3VeGC6wiF_e81yD82o0CO8n9b5fP5lA/4|See the whole schedule>", "verbatim": true}}]}',NULL,NULL,NULL,'waiting',0,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, left_at DATETIME, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}',NULL);
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}',NULL);
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}',NULL);
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}',NULL);
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}',NULL);
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}',NULL);
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}',NULL);
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',4);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'ward','repair','2027-01-11','2027-01-15',1,'cde88d5e8bd47bdec9a831897ea9f022300bc28fc4d1fd90759da2668b6d658b','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "scope": "event", "vacated": [["2027-01-11", "Neuro"]]}',X'789C55CFB10AC32010C6F177B9F9029E9A0632766F5F2038084A70D080DAA194BE7B0D2DE56EFC7FF75BEE05ADFBDA6105ADF432299A88002196C0A7794CBEB5B4971C4B6FB06E9B42B81EE109383B3CE3E6733E002FDFBAC7471DB58C220E4940FA433B4A73A805D4021A0E8D804640CBA115D032E810726A2D86DF5FFCB0D774CEEEFD012CEF52C6','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-11", "last": "2027-01-11", "reported": "2027-01-11T12:00:00Z"}], "lost": [["2027-01-11", "Neuro", "Ana Ruiz"]], "changes": [{"day": "2027-01-11", "name": "Eli Fox", "before": [], "after": ["Neuro"]}], "cover": "Everything is covered.", "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(2,'ward','repair','2027-01-11','2027-01-15',2,'631de19238cd98812e815dec9e18a981e5157941446b9b668139a4ceb3782c7b','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "scope": "event", "vacated": [["2027-01-12", "Neuro"]]}',X'789C55CFC10AC3200CC6F177C9D982B176851E77DF5EA0781094E2410BC61DC6E8BBCFB25192E3FFE347201FA0E66B83058C36F3A071400405B1043E4D7DF244692B399646B0ACAB5670DFC31BD4E4D4190F9FF30EEAF6AB677CD55E732FE41005C40B622FC3A111D05CD0F61A391C051C05B41C5A012D834E414E4431FCFF621750B2ADA613B9E30BC70756B1','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-12", "last": "2027-01-12", "reported": "2027-01-11T12:00:00Z"}], "lost": [["2027-01-12", "Neuro", "Ana Ruiz"]], "changes": [{"day": "2027-01-12", "name": "Hana Ito", "before": [], "after": ["Neuro"]}], "cover": "Everything is covered.", "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-12 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(3,'ward','repair','2027-01-11','2027-01-15',3,'0064f2a15f81c50927424a4ccf18534850baa8a2b07db6e6daa495c2023cf99e','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito can''t take Neuro on Tue Jan 12.", "scope": "event", "to_mend": [["Cover", "Neuro", "2027-01-12"]]}',X'789C55CFC10AC3200CC6F177C9390593DA157ADC7D7B81E241508A072DA83B8CD1779F65A3C4E3FFE347201F28D5E60A0BB0E27950341001824F4E4E539B6C29614BD1A75A6059578570DFDD1B703278C6C3C6B803DE7EF5F4AFDC6A6E45125207E982DC8A25E40EF20575AB51C2B1836307B584BA835A4083104329DEFDFF1217A8675B0E2732C717C7B756B2','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "reason": "Hana Ito can''t take Neuro on Tue Jan 12.", "out": [{"name": "Ana Ruiz", "first": "2027-01-12", "last": "2027-01-12", "reported": "2027-01-11T12:00:00Z"}], "changes": [{"day": "2027-01-12", "name": "Omar Reyes", "before": [], "after": ["Neuro"]}], "cover": "Everything is covered.", "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-12 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(4,'ward','repair','2027-01-11','2027-01-15',4,'99709c423e3286c6313910ced3e526b0d13d46ae4171c556b40d67a161931bc6','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "scope": "event", "vacated": [["2027-01-13", "Mammo"]]}',X'789C55CFC10AC3200C80E177C9D98251BB428FBB6F2F503C084AF1A005758731FAEE535A241EFFF025901FE4625281150417CBC4714204062E5A3A9AEBC8E4ECF7185C2C19D66DE30C9E87FD029B356BF132211CC01E57BDDD27D55A6A21853840EC50D412148A0ED55537C45A9242395C941DB63545A11AA0225033083E6767EFBFC8051C4A901375694FBEADE8F30F96AE5A8C','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Cara Lind", "first": "2027-01-13", "last": "2027-01-13", "reported": "2027-01-11T12:00:00Z"}], "lost": [["2027-01-13", "Mammo", "Cara Lind"]], "changes": [{"day": "2027-01-13", "name": "Ana Ruiz", "before": ["Neuro"], "after": ["Mammo"]}, {"day": "2027-01-13", "name": "Hana Ito", "before": [], "after": ["Neuro"]}], "cover": "Everything is covered.", "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-13 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE refusals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	move_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	duties JSON NOT NULL, 
	"before" JSON NOT NULL, 
	refused_at DATETIME NOT NULL, 
	CONSTRAINT refusals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT refusals_move_id FOREIGN KEY(move_id) REFERENCES moves (id), 
	CONSTRAINT refusals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "refusals" VALUES(1,'ward',2,1,'2027-01-12','["Body", "Mammo", "Neuro"]','[]','2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, effects JSON, from_time TIME, to_time TIME, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "requests" VALUES(1,'ward',5,'leave','2027-01-26','2027-01-26','','asked','{"inputs": "None 97213a4c83063a107a020b982367fef399c09ed3875c6c86864633f47ac38503", "lines": ["Cover does not suffer."]}','00:00:00.000000','12:00:00.000000');
CREATE TABLE revisions (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	count INTEGER NOT NULL, 
	CONSTRAINT revisions_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT revisions_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT revisions_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE sessions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	token_hash VARCHAR NOT NULL, 
	started_at DATETIME, 
	expires_at DATETIME NOT NULL, 
	browser VARCHAR NOT NULL, 
	CONSTRAINT sessions_one_token_hash UNIQUE (token_hash), 
	CONSTRAINT sessions_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT sessions_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "sessions" VALUES(1,'ward',1,'a537aefae9dca89758565697d607a62bdbf222e213e268de2b4b28b2bfa0074d','2027-01-11 12:00:00.000000','2027-01-18 12:00:00.000000','A browser');
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
INSERT INTO "swaps" VALUES(1,'ward',5,1,'2027-01-15','{"add": [["2027-01-15", "Body", 1]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(2,'ward',5,3,'2027-01-15','{"add": [["2027-01-15", "Body", 3]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(3,'ward',5,7,'2027-01-15','{"add": [["2027-01-15", "Body", 7]], "remove": [["2027-01-15", "Body", 5]]}','asked');
INSERT INTO "swaps" VALUES(4,'ward',5,2,'2027-01-15','{"add": [["2027-01-15", "Body", 2]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(5,'ward',5,4,'2027-01-15','{"add": [["2027-01-15", "Body", 4], ["2027-01-15", "Neuro", 5]], "remove": [["2027-01-15", "Body", 5], ["2027-01-15", "Neuro", 4]]}','suggested');
CREATE TABLE unfinished_reports (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	sender_id INTEGER NOT NULL, 
	opened_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	CONSTRAINT unfinished_reports_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT unfinished_reports_person_id FOREIGN KEY(person_id) REFERENCES people (id), 
	CONSTRAINT unfinished_reports_sender_id FOREIGN KEY(sender_id) REFERENCES people (id)
);
INSERT INTO "unfinished_reports" VALUES(1,'ward',4,4,'2027-01-11 12:00:00.000000','2027-01-15','2027-01-15',NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE "versions" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(2,'ward','2027-01-11','2027-01-15',2,X'789C55CFB10AC32010C6F177B9F9029E9A0632766F5F2038084A70D080DAA194BE7B0D2DE56EFC7FF75BEE05ADFBDA6105ADF432299A88002196C0A7794CBEB5B4971C4B6FB06E9B42B81EE109383B3CE3E6733E002FDFBAC7471DB58C220E4940FA433B4A73A805D4021A0E8D804640CBA115D032E810726A2D86DF5FFCB0D774CEEEFD012CEF52C6',1,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(3,'ward','2027-01-11','2027-01-15',3,X'789C55CFC10AC3200CC6F177C9D982B176851E77DF5EA0781094E2410BC61DC6E8BBCFB25192E3FFE347201FA0E66B83058C36F3A071400405B1043E4D7DF244692B399646B0ACAB5670DFC31BD4E4D4190F9FF30EEAF6AB677CD55E732FE41005C40B622FC3A111D05CD0F61A391C051C05B41C5A012D834E414E4431FCFF621750B2ADA613B9E30BC70756B1',2,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(4,'ward','2027-01-11','2027-01-15',4,X'789C55CFC10AC3200CC6F177C9390593DA157ADC7D7B81E241508A072DA83B8CD1779F65A3C4E3FFE347201F28D5E60A0BB0E27950341001824F4E4E539B6C29614BD1A75A6059578570DFDD1B703278C6C3C6B803DE7EF5F4AFDC6A6E45125207E982DC8A25E40EF20575AB51C2B1836307B584BA835A4083104329DEFDFF1217A8675B0E2732C717C7B756B2',3,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE UNIQUE INDEX versions_by_proposal_id_start ON versions (proposal_id, start);
CREATE UNIQUE INDEX drafts_by_person_id_subject ON drafts (person_id, subject);
CREATE INDEX refusals_by_department_day ON refusals (department, day);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('versions',4);
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',6);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',11);
INSERT INTO "sqlite_sequence" VALUES('absences',3);
INSERT INTO "sqlite_sequence" VALUES('jobs',6);
INSERT INTO "sqlite_sequence" VALUES('proposals',4);
INSERT INTO "sqlite_sequence" VALUES('outbox',30);
INSERT INTO "sqlite_sequence" VALUES('moves',3);
INSERT INTO "sqlite_sequence" VALUES('refusals',1);
INSERT INTO "sqlite_sequence" VALUES('sessions',1);
INSERT INTO "sqlite_sequence" VALUES('drafts',1);
INSERT INTO "sqlite_sequence" VALUES('unfinished_reports',1);
INSERT INTO "sqlite_sequence" VALUES('requests',1);
INSERT INTO "sqlite_sequence" VALUES('swaps',5);
COMMIT;
